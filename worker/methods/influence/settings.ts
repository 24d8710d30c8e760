import type { Parameter } from '../../../protocol/methods/parameters.ts';

/** The exact measure takes about (rows + weights) × weights² steps. */
const MOST_EXACT_STEPS = 1e9;
/** With fewer columns than classes, inverting every row's metric takes rows × rank² × classes. */
const MOST_INVERTING_STEPS = 2e10;
/** A linear classifier gains little from more. */
const MOST_TRAINING_ROWS = 100_000;
/** Rows × weights. A pass of the fit over this many takes about a second. */
const MOST_PASS_STEPS = 1e10;
/** Keeps the logarithm of a score of 0 finite. */
const LEAST_SCORE = 1e-30;

export const penaltyParameter = {
  type: 'number',
  title: 'Ridge penalty',
  help: "The paper's weight decay. Larger makes the classifier smoother.",
  stage: 'fit',
  default: 0.01,
  min: 0.0001,
  max: 100,
} as const satisfies Parameter;

export function allowsExact(rows: number, weights: number): boolean {
  return (rows + weights) * weights ** 2 <= MOST_EXACT_STEPS;
}

export function allowsInverting(rows: number, rank: number, classes: number): boolean {
  return rows * rank ** 2 * classes <= MOST_INVERTING_STEPS;
}

export function mostTrainingRows(weights: number): number {
  return Math.min(MOST_TRAINING_ROWS, Math.ceil(MOST_PASS_STEPS / weights));
}

export function asPowersOfTen(scores: Float64Array): Float32Array {
  return new Float32Array(scores.map((own) => Math.log10(Math.max(LEAST_SCORE, own))));
}
