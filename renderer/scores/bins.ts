import type { Mask } from '../state/masks.ts';

export interface Bin {
  from: number;
  to: number;
  all: number;
  kept: number;
}

/** Equal-width bins over `range`, of the rows that pass the filter and have a value. */
export function binScores(
  values: Float32Array,
  [low, high]: [number, number],
  count: number,
  kept: Mask,
  filter: Mask,
): Bin[] {
  const width = (high - low) / count;
  const bins = Array.from({ length: count }, (_, at) => ({
    from: low + at * width,
    to: low + (at + 1) * width,
    all: 0,
    kept: 0,
  }));
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row]) || filter?.[row] === 0) continue;
    const bin = bins[Math.min(count - 1, Math.floor((values[row] - low) / width))];
    bin.all++;
    bin.kept += kept?.[row] ?? 0;
  }
  return bins;
}
