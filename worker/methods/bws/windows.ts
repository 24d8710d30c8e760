import { joinRows } from '../../compute/order.ts';

/** A stretch of each class's ranking: `quotas[c]` rows from rank `offsets[c]`. */
export interface Window {
  offsets: number[];
  quotas: number[];
}

/** The rank at which `percent` of a class lies behind. */
export function rankAt(percent: number, size: number): number {
  // The addend undoes the rounding of percents such as 28.999999999999996.
  return Math.floor((percent * size) / 100 + 1e-9);
}

/** The start, in percent, of the easiest window. */
export function lastStart(budget: number, rowCount: number): number {
  return (100 * (rowCount - budget)) / rowCount;
}

/** 0, step, 2 × step, ... and always the easiest window, which the grid may miss. */
export function sweepStarts(step: number, last: number): number[] {
  const onGrid = Array.from({ length: Math.ceil(last / step - 1e-9) }, (_, at) => at * step);
  return [...onGrid, last];
}

/** A class's stretch is pushed back where it would run off the end, so the size never changes. */
export function windowAt(skipped: number[], sizes: number[], quotas: number[]): Window {
  const offsets = sizes.map((size, label) => Math.min(skipped[label], size - quotas[label]));
  return { offsets, quotas };
}

export function rowsOf(rankings: Int32Array[], { offsets, quotas }: Window): Int32Array {
  return joinRows(
    rankings.map((rows, label) => rows.subarray(offsets[label], offsets[label] + quotas[label])),
  );
}

/** At each whole percent of the ranking, the median over the rankings of the score there. */
export function scoreProfile(rankings: Int32Array[], scores: Float32Array): number[] {
  const filled = rankings.filter((rows) => rows.length > 0);
  return Array.from({ length: 101 }, (_, percent) => {
    const there = filled.map((rows) => scores[rows[rankAt(percent, rows.length - 1)]]);
    return Float32Array.from(there).sort()[there.length >> 1];
  });
}
