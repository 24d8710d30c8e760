import type { Mask } from '../state/view/masks.ts';
import { extent, wholeTicks } from '../ui/numbers.ts';

const MOST_BINS = 44;

export interface Bin {
  from: number;
  to: number;
  all: number;
  kept: number;
}

export interface Binning {
  range: [number, number];
  count: number;
  ticks: number[] | number;
  tickFormat?(tick: number): string;
}

/** Counts, such as visits, get bins that hold equally many whole numbers, and whole ticks. */
export function binningOf(values: Float32Array | Float64Array): Binning {
  const [low, high] = extent(values);
  if (values.some((value) => Number.isFinite(value) && !Number.isInteger(value)))
    return { range: [low, high], count: MOST_BINS, ticks: 5 };
  const [first, span] = [Math.ceil(low), Math.floor(high) - Math.ceil(low) + 1];
  const width = Math.ceil(span / MOST_BINS);
  const count = Math.ceil(span / width);
  const range: Binning['range'] = [first - 0.5, first - 0.5 + count * width];
  return { range, count, ticks: wholeTicks(range) };
}

/** Equal-width bins of the rows that pass the filter and have a value. */
export function binScores(
  values: ArrayLike<number>,
  { range: [low, high], count }: Binning,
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
