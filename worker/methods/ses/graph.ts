import type { Neighbours } from '../../signals/neighbours.ts';

/** Opposite rows would weigh 0, and a graph of only those would have no volume to divide by. */
const LEAST_WEIGHT = 1e-6;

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

/** An edge wherever either row lists the other, of weight (1 + cosine) / 2. */
export function edgesOf({ size, rows, distances }: Neighbours, rowCount: number): Edges {
  const above = Array.from({ length: rowCount }, (): number[] => []);
  const listerOf = (at: number): number => Math.floor(at / size);
  const highOf = (at: number): number => Math.max(listerOf(at), rows[at]);
  rows.forEach((other, at) => {
    if (other >= 0) above[Math.min(listerOf(at), other)].push(at);
  });

  const [low, high] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  const weights = new Float32Array(rows.length);
  let count = 0;
  above.forEach((listings, row) => {
    for (const at of listings.sort((a, b) => highOf(a) - highOf(b))) {
      if (count > 0 && low[count - 1] === row && high[count - 1] === highOf(at)) continue;
      low[count] = row;
      high[count] = highOf(at);
      weights[count++] = Math.max(LEAST_WEIGHT, 1 - distances[at] ** 2 / 4);
    }
  });
  return {
    rowCount,
    low: low.slice(0, count),
    high: high.slice(0, count),
    weights: weights.slice(0, count),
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

export function rowGraphOf(edges: Edges): RowGraph {
  const starts = new Int32Array(edges.rowCount + 1);
  sumByRow(edges, () => 1).forEach((links, row) => (starts[row + 1] = starts[row] + links));
  const others = new Int32Array(2 * edges.low.length);
  const weights = new Float32Array(others.length);
  const next = starts.slice();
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
