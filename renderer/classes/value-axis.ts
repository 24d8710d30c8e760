/** The axis of a histogram of labels. Skewed ones are spread out by their logarithm. */
import { quantileOf, sortedSample } from '../labels/value-scale.ts';
import { binningOf, type Binning } from '../scores/bins.ts';
import { formatTick } from '../ui/numbers.ts';

/**
 * A plain axis serves while the middle half of the rows take up this share of it. Values on both
 * sides of zero always look wider on a log scale, so they must be more crowded to get one.
 */
const LEAST_MIDDLE = { positive: 0.3, other: 0.08 };
const MOST_TICKS = 4;

export interface ValueAxis {
  isLog: boolean;
  /** Where a value lies on the axis, and where each row's does. */
  place(value: number): number;
  places: Float64Array;
  binning: Binning;
}

/** Round values, a few decades or less apart. */
function logTicks(low: number, high: number, least: number): number[] {
  const [first, last] = [least, Math.max(-low, high)].map((end) => Math.floor(Math.log10(end)));
  const within = (steps: number[]): number[] =>
    Array.from({ length: last - first + 1 }, (_, at) =>
      steps.map((step) => step * 10 ** (first + at)),
    )
      .flat()
      .filter((size) => size >= least)
      .flatMap((size) => [-size, size])
      .concat(0)
      .filter((tick) => tick >= low && tick <= high)
      .sort((a, b) => a - b);
  const choices = [[1], [1, 3], [1, 2, 5]].map(within);
  const ticks = choices.find(({ length }) => length >= MOST_TICKS - 1) ?? choices[2];
  const stride = Math.ceil(ticks.length / (MOST_TICKS + 1));
  return ticks.filter((_, at) => (at - Math.max(0, ticks.indexOf(0))) % stride === 0);
}

export function valueAxis(numbers: Float64Array): ValueAxis {
  const sorted = sortedSample(numbers);
  const at = (share: number): number => quantileOf(sorted, share);
  const [low, high] = [at(0), at(1)];
  // Where values reach zero or below, the axis is plain up to the size of the small ones.
  const sizes = sorted.map(Math.abs).filter(Boolean).sort();
  const unit = low > 0 ? low : sizes[Math.floor(sizes.length / 10)];
  const logOf = (value: number): number =>
    low > 0 ? Math.log(Math.max(value, Number.MIN_VALUE)) : Math.asinh(value / unit);
  // Where most rows have one value, the middle is that of the others.
  const others = at(0.25) < at(0.75) ? sorted : sorted.filter((value) => value !== at(0.5));
  const middle = (place: (value: number) => number): number =>
    (place(others[(3 * others.length) >> 2]) - place(others[others.length >> 2])) /
    (place(high) - place(low));
  const plain = middle(Number);
  if (!(plain < LEAST_MIDDLE[low > 0 ? 'positive' : 'other'] && middle(logOf) > 1.5 * plain)) {
    const binning = binningOf(numbers);
    // Years would all be "2K".
    const isShort = Math.max(-low, high) >= 10_000 && high - low > Math.max(-low, high) / 10;
    const ticks = Array.isArray(binning.ticks) ? binning.ticks : MOST_TICKS;
    const tickFormat = isShort
      ? formatTick
      : (tick: number) => String(Number(tick.toPrecision(12)));
    return {
      isLog: false,
      place: Number,
      places: numbers,
      binning: { ...binning, ticks, tickFormat },
    };
  }
  const [places, ticks] = [numbers.map(logOf), logTicks(low, high, low > 0 ? low : 3 * unit)];
  const names = new Map(ticks.map((tick) => [logOf(tick), formatTick(tick)]));
  const tickFormat = (tick: number): string => names.get(tick) ?? '';
  const binning = { ...binningOf(places), ticks: [...names.keys()], tickFormat };
  return { isLog: true, place: logOf, places, binning };
}
