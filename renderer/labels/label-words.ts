/** What the window calls a summary's classes, and a row's label, under each task. */
import type { Task } from '../../protocol/dataset/tasks.ts';
import { useSummary } from '../state/dataset/dataset.ts';

export interface LabelWords {
  /** One entry of the summary's `classes`, and several. */
  one: string;
  many: string;
  /** What a class's count counts. */
  counts: [one: string, many: string];
  /** The panel that lists them, and the map's colouring by them. */
  panel: string;
  colour: string;
  /** A row with no label, and a set with nothing in it. */
  unlabelled: string;
  empty: string;
  /** The findings of the label check, and what they are. */
  wrong: string;
  wrongHelp: string;
  /** Follows the share of wrong labels, where a row has several. */
  share?: string;
  /** What the check can take from the curator's own model. */
  outputs?: { noun: string; help: string };
  /** The boxes that change a row's label, that give it a first one, and that change many. */
  prompt: string;
  ask: string;
  askMany(rows: string): string;
  /** What a row has, as the subject of a sentence. */
  answer: string;
}

const ofClasses: LabelWords = {
  one: 'class',
  many: 'classes',
  counts: ['row', 'rows'],
  panel: 'Classes',
  colour: 'Class',
  unlabelled: 'No label',
  empty: 'None applies',
  wrong: 'Wrong labels',
  wrongHelp: 'Labels that are more likely wrong than right.',
  outputs: { noun: 'probabilities', help: 'Class probabilities' },
  prompt: 'Relabel',
  ask: 'Type a class',
  askMany: (rows) => `Relabel ${rows}`,
  answer: 'A class',
};

export const labelWords: Record<Task, LabelWords> = {
  none: ofClasses,
  classification: ofClasses,
  regression: {
    ...ofClasses,
    one: 'range',
    many: 'ranges',
    panel: 'Values',
    colour: 'Value',
    unlabelled: 'No value',
    wrong: 'Implausible values',
    wrongHelp:
      'Values so far from what the features predict that they are more likely wrong than right.',
    outputs: { noun: 'predictions', help: 'A predicted value' },
    prompt: 'Type a value',
    ask: 'Type a value',
    askMany: (rows) => `Set ${rows} to`,
    answer: 'A value',
  },
  'multi-label': {
    ...ofClasses,
    one: 'label',
    many: 'labels',
    panel: 'Labels',
    colour: 'Labels',
    unlabelled: 'Unlabelled',
    wrongHelp: 'Rows that most likely lack a label, or have a spurious one.',
    share: 'of the rows have a fault',
    outputs: { noun: 'probabilities', help: "Each label's probability" },
    prompt: 'Add or remove a label',
    ask: 'Add or remove a label',
    askMany: (rows) => `Toggle in ${rows}`,
    answer: 'A label',
  },
  detection: {
    ...ofClasses,
    counts: ['box', 'boxes'],
    empty: 'No boxes',
    wrongHelp: 'Pictures with a box whose class is more likely wrong than right.',
    share: 'of pictures have a fault',
    unlabelled: 'Not annotated',
    outputs: undefined,
  },
};

export function useLabelWords(): LabelWords {
  return labelWords[useSummary().task];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
