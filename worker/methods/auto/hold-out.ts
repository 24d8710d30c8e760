import { joinRows } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import type { Pool } from '../../features/pool.ts';
import { aucByRow, DOMINANT_SHARE } from '../../models/auc.ts';
import { predictedClasses } from '../../models/learner.ts';

const HELD_OUT_SHARE = 0.2;
const MOST_HELD_OUT = 5000;

/** The rows that subsets are judged on, under their labels as given: none is cleaned or weighted. */
export interface HoldOut {
  rows: Int32Array;
  labels: Int32Array;
  /** The one that Compare ranks by. */
  measure: 'accuracy' | 'AUC';
  /** What always answering with the largest class scores. */
  baseline: number;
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

/** A value for each held-out row, whose mean is the model's score from 0 to 1. */
export function rowScores({ labels, measure }: HoldOut, logits: Float32Array): Float64Array {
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
