import type { Budget } from './budget.ts';
import type { ParameterValues } from './parameters.ts';

export const learnerNames = ['mlp', 'linear'] as const;

export interface ComparisonRequest {
  /** Random and all the rows are always added. */
  methods: string[];
  /** Null: each method's own size, for those that choose one. */
  budgets: (Budget | null)[];
  /** By method. */
  parameters?: Record<string, ParameterValues>;
  learner: (typeof learnerNames)[number];
  /** How many seeds to try, counting up from `seed`. */
  seeds: number;
  seed?: number;
  /** The stress test: the percent of training labels to move to another class first. */
  corrupt?: number;
}

/** In the place of a method, for training on every row. */
export const ALL_ROWS = 'all';
/** In the place of a budget, for a method's own size. */
export const OWN_SIZE = 'own';

/** All but perplexity are percents. */
export const measures = {
  accuracy: { title: 'Accuracy', help: 'Held-out rows classified rightly.', higherIsBetter: true },
  balanced: {
    title: 'Balanced',
    help: "The mean of the classes' accuracies.",
    higherIsBetter: true,
  },
  worstClass: {
    title: 'Worst class',
    help: 'The accuracy of the class that fares worst.',
    higherIsBetter: true,
  },
  auc: {
    title: 'AUC',
    help: 'The area under the ROC curve, for each class against the rest. Chance is 50.',
    higherIsBetter: true,
  },
  corrupted: {
    title: 'Wrong labels',
    help: 'The share of the kept rows whose labels were corrupted.',
    higherIsBetter: false,
  },
  coverage: {
    title: 'Coverage',
    help: 'Held-out rows with a kept row among their ten nearest.',
    higherIsBetter: true,
  },
  distortion: {
    title: 'Distortion',
    help: "The squared distance from a held-out row to the nearest kept one, as a share of the data's variance.",
    higherIsBetter: false,
  },
  perplexity: {
    title: 'Perplexity',
    help: 'How many tokens a small language model, trained on the subset, wavers among on held-out text.',
    higherIsBetter: false,
  },
};
export type Measure = keyof typeof measures;

export function isPercent(measure: Measure): boolean {
  return measure !== 'perplexity';
}

/** One method at one budget with one seed. */
export interface Trial {
  method: string;
  /** As it would be typed, or `OWN_SIZE`. */
  budget: string;
  seed: number;
  rows: number;
  /** What the selection takes from cold. */
  seconds: number;
  values: Partial<Record<Measure, number>>;
  /** Source rows, for the first seed. */
  kept?: Int32Array;
}

/** What is known before the first trial. */
export interface ComparisonSetting {
  dataset: string;
  request: ComparisonRequest;
  /** In the order that they are run, `ALL_ROWS` included. */
  methods: { id: string; title: string }[];
  /** The first is the main one. */
  measures: Measure[];
  trainingRows: number;
  heldOutRows: number;
  /** The held-out rows of each class. Absent without labels, and in older projects. */
  heldOutClasses?: number[];
  /** Where one class has nearly all the training rows: its share in percent, and the rarest class. */
  imbalance?: { percent: number; rarest: string; rarestHeldOut: number };
  usesTestSplit: boolean;
  corruptedRows: number;
}

export interface Comparison {
  setting: ComparisonSetting;
  trials: Trial[];
}

/** What a comparison tells as it goes. */
export type Finding =
  { type: 'setting'; setting: ComparisonSetting } | { type: 'trial'; trial: Trial };
