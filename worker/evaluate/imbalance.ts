import type { ComparisonSetting } from '../../protocol/comparison.ts';
import { positions, sortedBy, sumOf } from '../compute/order.ts';
import type { Pool } from '../features/pool.ts';

/** Once a class has this share of the rows, accuracy mostly measures that share. */
const DOMINANT_SHARE = 0.8;

/** The held-out pool's classes must start with the training pool's. */
export function imbalanceOf(training: Pool, heldOut: Pool): ComparisonSetting['imbalance'] {
  const sizes = training.members.map((rows) => rows.length);
  const share = Math.max(...sizes) / training.size;
  if (share < DOMINANT_SHARE) return undefined;
  const rarest = sizes.indexOf(Math.min(...sizes));
  return {
    percent: 100 * share,
    rarest: training.classNames[rarest],
    rarestHeldOut: heldOut.members[rarest].length,
  };
}

/** Whether two of the training classes have held-out rows, without which there is no AUC. */
export function canRank(training: Pool, heldOut: Pool): boolean {
  return training.members.filter((_, label) => heldOut.members[label].length > 0).length > 1;
}

/** The chance that a row of the class outscores a row of another. Ties count a half. */
function aucOf(labels: Int32Array, label: number, scores: Float64Array): number {
  const rising = sortedBy(positions(labels.length), scores);
  let [wins, inside, outside] = [0, 0, 0];
  for (let start = 0, end = 0; start < rising.length; start = end) {
    let tied = 0;
    do tied += Number(labels[rising[end++]] === label);
    while (end < rising.length && scores[rising[end]] === scores[rising[start]]);
    const others = end - start - tied;
    wins += tied * (outside + others / 2);
    [inside, outside] = [inside + tied, outside + others];
  }
  return wins / (inside * outside);
}

/** By row, the log odds of one class. Unlike probabilities, they do not round into ties. */
function logOdds(logits: Float32Array, classCount: number, label: number): Float64Array {
  return new Float64Array(logits.length / classCount).map((_, row) => {
    const start = row * classCount;
    let [largest, total] = [-Infinity, 0];
    for (let at = 0; at < classCount; at++)
      if (at !== label) largest = Math.max(largest, logits[start + at]);
    for (let at = 0; at < classCount; at++)
      if (at !== label) total += Math.exp(logits[start + at] - largest);
    return logits[start + label] - largest - Math.log(total);
  });
}

/** One against the rest, averaged over the classes that have both rows and logits. */
export function meanAuc(labels: Int32Array, logits: Float32Array): number {
  const classCount = logits.length / labels.length;
  const areas = [...new Set(labels)]
    .filter((label) => label < classCount)
    .map((label) => aucOf(labels, label, logOdds(logits, classCount, label)));
  return sumOf(areas) / areas.length;
}
