import { takeRows } from '../../compute/matrix.ts';
import { joinRows, rowsWhere } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import type { Pool } from '../../features/pool.ts';
import { aucByRow, DOMINANT_SHARE } from '../../models/auc.ts';
import type { Examples } from '../../models/classifier.ts';
import { predictedClasses } from '../../models/learner.ts';
import { rowMetrics } from '../../models/row-scores.ts';
import type { Wanted } from '../../models/wanted.ts';

const HELD_OUT_SHARE = 0.2;
const MOST_HELD_OUT = 5000;

/** The rows that subsets are judged on, under their labels as given: none is corrected or weighted. */
export interface HoldOut {
  rows: Int32Array;
  labels: Int32Array;
  /** The one that Compare ranks by. */
  measure: 'accuracy' | 'AUC' | 'R²' | 'mean average precision';
  /** What a model scores without a look at the features. */
  baseline: number;
  /** Where the classes are only strata: the outputs that are wanted for `rows`. */
  wanted?: Wanted;
}

/** Sets aside the same share of every class, but never its last row. The parts are by class. */
export function splitOff(
  { size, target: { members, labels } }: Pool,
  random: Random,
): { rest: Int32Array[]; held: Int32Array[]; holdOut: HoldOut } {
  const share = Math.min(HELD_OUT_SHARE, MOST_HELD_OUT / size);
  const parts = members.map((own) => {
    const count = Math.min(own.length - 1, Math.floor(share * own.length + random.next()));
    const shuffled = random.shuffle(own.slice());
    return [shuffled.slice(count).sort(), shuffled.slice(0, count).sort()];
  });
  const [rest, held] = [parts.map(([own]) => own), parts.map(([, own]) => own)];
  const rows = joinRows(held);
  const largest = members.reduce((most, { length }) => Math.max(most, length), 0) / size;
  const isRanked = largest >= DOMINANT_SHARE && held.filter(({ length }) => length > 0).length > 1;
  const holdOut: HoldOut = {
    rows,
    labels: rows.map((row) => labels[row]),
    measure: isRanked ? 'AUC' : 'accuracy',
    baseline: isRanked ? 0.5 : largest,
  };
  return { rest, held, holdOut };
}

/**
 * The hold-out under the examples' own objective. Wrong classes lower every model's accuracy alike,
 * but a squared error rewards a model for having learnt wrong values, so there only trusted rows judge.
 */
export function underObjective(
  holdOut: HoldOut,
  { labels, wanted: all }: Examples,
  isTrusted: (row: number) => boolean,
): HoldOut {
  if (!all) return holdOut;
  const trusted = rowsWhere(holdOut.rows, isTrusted);
  const rows = trusted.length > 0 ? trusted : holdOut.rows;
  const [wanted, { name, baseline }] = [
    { ...all, matrix: takeRows(all.matrix, rows) },
    rowMetrics[all.loss],
  ];
  return {
    rows,
    labels: rows.map((row) => labels[row]),
    measure: name,
    baseline: baseline(wanted.matrix),
    wanted,
  };
}

/** A value for each held-out row, whose mean is the model's score. The best is 1. */
export function rowScores(
  { labels, measure, wanted }: HoldOut,
  logits: Float32Array,
): Float64Array {
  if (wanted) return rowMetrics[wanted.loss].byRow(wanted.matrix, logits);
  if (measure === 'AUC') return aucByRow(labels, logits);
  const predicted = predictedClasses(logits, logits.length / labels.length);
  return new Float64Array(labels.length).map((_, at) => Number(predicted[at] === labels[at]));
}

export function meanScore(scores: Float64Array): number {
  return scores.reduce((sum, score) => sum + score, 0) / scores.length;
}

/**
 * The mean squared difference of two models' row scores. One more disagreement is counted than was
 * seen, so that a small hold-out never claims certainty.
 */
export function disagreement(scores: Float64Array, others: Float64Array): number {
  return scores.reduce((sum, score, at) => sum + (score - others[at]) ** 2, 1) / scores.length;
}
