/** One value that far more rows have than a smooth distribution allows, such as 0 or a cap. */
import { isotonic } from '../../../compute/isotonic.ts';
import { positions, sortedBy, valuesAt } from '../../../compute/order.ts';
import { deviationIn } from '../../../compute/quantiles.ts';

const FEWEST = { rows: 5, share: 0.01, others: 10 };
/** A value that so many rows share is a spike wherever it lies. */
const DOMINANT_SHARE = 0.3;
const TIMES_ITS_NEIGHBOURS = 3;

/**
 * A spike is 0, or the least or largest value. One far from all others, such as -999, is more likely
 * a code for a missing value, and is left to be flagged.
 */
export function spikeIn(sorted: Float64Array): number | undefined {
  const runs: { value: number; rows: number }[] = [];
  for (const value of sorted) {
    if (runs.at(-1)?.value === value) runs[runs.length - 1].rows++;
    else runs.push({ value, rows: 1 });
  }
  const [{ length }, deviation] = [sorted, deviationIn(sorted)];
  const spikes = runs.filter(({ value, rows }, at) => {
    if (rows < Math.max(FEWEST.rows, FEWEST.share * length) || length - rows < FEWEST.others)
      return false;
    const beside = [runs[at - 1], runs[at + 1]].filter(Boolean);
    if (beside.some((other) => rows < TIMES_ITS_NEIGHBOURS * other.rows)) return false;
    const isCap = beside.length === 1 && Math.abs(beside[0].value - value) <= deviation;
    return value === 0 || isCap || rows >= DOMINANT_SHARE * length;
  });
  return spikes.sort((a, b) => b.rows - a.rows)[0]?.value;
}

/** By row, the share of the rows with about its score that are labelled with the spike. */
export function spikeChances(isSpike: Float32Array, scores: Float32Array): Float32Array {
  const order = sortedBy(positions(scores.length), scores);
  const [fitted, chances] = [
    isotonic(valuesAt(isSpike, order), valuesAt(scores, order)),
    scores.slice(),
  ];
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (end < order.length && fitted[end] === fitted[start]) end++;
    // Half a row on each side keeps a short stretch from being certain.
    const chance = (fitted[start] * (end - start) + 0.5) / (end - start + 1);
    for (let at = start; at < end; at++) chances[order[at]] = chance;
  }
  return chances;
}
