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
}

const ofClasses: LabelWords = {
  one: 'class',
  many: 'classes',
  counts: ['row', 'rows'],
  colour: 'Class',
  empty: 'None applies',
  wrong: 'Wrong labels',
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
  },
  'multi-label': { ...ofClasses, one: 'label', many: 'labels', colour: 'Label' },
  detection: { ...ofClasses, counts: ['box', 'boxes'], empty: 'No boxes' },
};

export function useLabelWords(): LabelWords {
  return labelWords[useSummary().task];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
