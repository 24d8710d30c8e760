/** What the window calls a summary's classes, and a row's label, under each task. */
import type { Task } from '../../protocol/dataset/tasks.ts';
import { useSummary } from '../state/dataset/dataset.ts';

export interface LabelWords {
  /** One entry of the summary's `classes`, and several. */
  one: string;
  many: string;
  /** What a class's count counts. */
  counts: [one: string, many: string];
  /** The map's colouring by label. */
  colour: string;
  /** A set with nothing in it. */
  empty: string;
  /** The findings of the label check. */
  wrong: string;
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
  colour: 'Class',
  empty: 'None applies',
  wrong: 'Wrong labels',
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
    colour: 'Value',
    wrong: 'Implausible values',
    prompt: 'Type a value',
    ask: 'Type a value',
    askMany: (rows) => `Value for ${rows}`,
    answer: 'A value',
  },
  'multi-label': {
    ...ofClasses,
    one: 'label',
    many: 'labels',
    colour: 'Label',
    prompt: 'Add or remove a label',
    ask: 'Add or remove a label',
    askMany: (rows) => `Toggle in ${rows}`,
    answer: 'A label',
  },
  detection: { ...ofClasses, counts: ['box', 'boxes'], empty: 'No boxes' },
};

export function useLabelWords(): LabelWords {
  return labelWords[useSummary().task];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
