import type { Job } from '../../compute/job.ts';
import { sharedFloats, sharedIntegers } from '../../compute/matrix.ts';
import type { Neighbours } from '../../signals/neighbours.ts';

/** Opposite rows would weigh 0, and a graph of only those would have no volume to divide by. */
const LEAST_WEIGHT = 1e-6;
const ROWS_BETWEEN_CHECKS = 2 ** 14;

/**
 * An undirected graph in compressed rows: row r's links lie from `starts[r]` up to `starts[r + 1]`,
 * by rising far end. Each edge is there twice, once from each end.
 */
export interface RowGraph {
  starts: Int32Array;
  others: Int32Array;
  weights: Float32Array;
}

/** Each edge once, by rising `low` and then `high`. */
export interface Edges {
  rowCount: number;
  low: Int32Array;
  high: Int32Array;
  weights: Float32Array;
}

/** An edge wherever either row lists the other, of weight (1 + cosine) / 2. In shared memory. */
export function edgesOf({ size, rows, distances }: Neighbours, rowCount: number, job: Job): Edges {
  const starts = new Int32Array(rowCount + 1);
  for (let at = 0; at < rows.length; at++)
    if (rows[at] >= 0) starts[Math.min(Math.floor(at / size), rows[at]) + 1]++;
  for (let row = 0; row < rowCount; row++) starts[row + 1] += starts[row];

  // Each listing goes to its lower row, as one number that sorts by the higher row and then by place.
  const [listings, next] = [new Float64Array(starts[rowCount]), starts.slice()];
  for (let at = 0; at < rows.length; at++) {
    if (rows[at] < 0) continue;
    const lister = Math.floor(at / size);
    listings[next[Math.min(lister, rows[at])]++] = Math.max(lister, rows[at]) * rows.length + at;
  }

  const [low, high] = [sharedIntegers(listings.length), sharedIntegers(listings.length)];
  const weights = sharedFloats(listings.length);
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    if (row % ROWS_BETWEEN_CHECKS === 0) job.throwIfCancelled();
    const own = listings.subarray(starts[row], starts[row + 1]).sort();
    for (let at = 0, last = -1; at < own.length; at++) {
      const other = Math.floor(own[at] / rows.length);
      if (other === last) continue;
      const distance = distances[own[at] - other * rows.length];
      low[count] = row;
      high[count] = last = other;
      weights[count++] = Math.max(LEAST_WEIGHT, 1 - distance ** 2 / 4);
    }
  }
  return {
    rowCount,
    low: low.subarray(0, count),
    high: high.subarray(0, count),
    weights: weights.subarray(0, count),
  };
}

/** For each row, the sum of `valueOf` over its edges. */
export function sumByRow(
  { rowCount, low, high }: Edges,
  valueOf: (edge: number) => number,
): Float64Array {
  const sums = new Float64Array(rowCount);
  for (let edge = 0; edge < low.length; edge++) {
    const value = valueOf(edge);
    sums[low[edge]] += value;
    sums[high[edge]] += value;
  }
  return sums;
}

export function degreesOf(edges: Edges): Float64Array {
  return sumByRow(edges, (edge) => edges.weights[edge]);
}

export function rowGraphOf(edges: Edges): RowGraph {
  const starts = sharedIntegers(edges.rowCount + 1);
  sumByRow(edges, () => 1).forEach((links, row) => (starts[row + 1] = starts[row] + links));
  const others = sharedIntegers(2 * edges.low.length);
  const weights = sharedFloats(others.length);
  const next = new Int32Array(starts);
  const link = (from: number, to: number, weight: number): void => {
    others[next[from]] = to;
    weights[next[from]++] = weight;
  };
  edges.weights.forEach((weight, edge) => {
    link(edges.low[edge], edges.high[edge], weight);
    link(edges.high[edge], edges.low[edge], weight);
  });
  return { starts, others, weights };
}
