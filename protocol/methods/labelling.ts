import { UNLABELLED, type DatasetSummary, type ScoreColumn } from '../dataset/dataset.ts';
import { DROPPED } from '../dataset/edits.ts';
import type { Task } from '../dataset/tasks.ts';
import type { Budget } from './budget.ts';
import type { Diagnostic } from './diagnostics.ts';
import { labelsOf } from './intended-budgets.ts';
import type { ParameterValues } from './parameters.ts';

export interface QueueRequest {
  method: string;
  /** A share is of the unlabelled rows. */
  budget: Budget;
  parameters?: ParameterValues;
  seed?: number;
  /** Rows that the curator has passed over, which are not offered again. */
  skipped?: number[];
}

/** The rows to label next. */
export interface Queue {
  /** Source rows, most useful first. */
  rows: Int32Array;
  /** For each of `rows`, the proxy's likeliest classes, best first; none before two have labels. */
  guesses: { label: number; probability: number }[][];
  /** Where a label is not one class: the guess for each of `rows`, as an edit spells it. */
  suggestions?: (string | null)[];
  /** By source row. */
  scores: ScoreColumn[];
  /** Whose model the signals came from, for a method that takes any. */
  signalSource?: string;
  explanation?: string;
  diagnostics: Diagnostic[];
  warnings: string[];
}

export const queueFormats = ['txt', 'csv', 'label-studio'] as const;
export type QueueFormat = (typeof queueFormats)[number];

/** How well the proxy does as the labels come in. Accuracies run from 0 to 1. */
export interface LearningCurve {
  points: { labels: number; accuracy: number }[];
  /** What `accuracy` holds where a label is a number or a set. R² may be below 0. */
  measure?: 'r2' | 'map';
  /** What the accuracy was measured on, and how far to trust it, as a sentence. */
  basis: string;
}

export interface PseudoLabelRequest {
  parameters?: ParameterValues;
  seed?: number;
}

/** A model's labels for unlabelled rows. They never enter the curator's own. */
export interface PseudoLabels {
  /** By source row: a class, or `UNLABELLED` for a row that is labelled or was not admitted. */
  labels: Int32Array;
  /** The classes as they were, which later edits may renumber. */
  classNames: string[];
  /** By source row: the calibrated probability of that class; NaN where there is none. */
  confidences: Float32Array;
  explanation: string;
  diagnostics: Diagnostic[];
  warnings: string[];
}

const LABELS_PER_CLASS = 20;

/** How many training rows have each class. The summary's own counts take in the other splits. */
export function trainingClassSizes(summary: DatasetSummary): number[] {
  const { classes, labels, training, edits, excluded } = summary;
  const sizes = classes.map(() => 0);
  const counts = (row: number): boolean =>
    labels[row] !== UNLABELLED && training?.[row] !== 0 && edits.states[row] !== DROPPED;
  for (let row = 0; row < labels.length; row++) if (counts(row)) sizes[labels[row]]++;
  for (const { row } of excluded) if (counts(row)) sizes[labels[row]]--;
  return sizes;
}

/** Typical rows while labels are scarce. Only then does the proxy's doubt of a class say much. */
export function defaultQueueMethod(classSizes: number[], task: Task = 'classification'): string {
  const { labels, classes } = labelsOf(classSizes);
  if (task !== 'classification' && task !== 'none') return 'usl';
  return classes < 2 || labels < LABELS_PER_CLASS * classes ? 'usl' : 'margin';
}
