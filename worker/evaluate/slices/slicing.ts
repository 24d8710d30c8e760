/** Cuts rows into slices: by value where values repeat, and into ranges of numbers and dates. */
import { rounded } from '../../../protocol/words.ts';
import { countAtMost } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';

export const MISSING = '(missing)';
/** Numbers with no more distinct values than this are categories. */
const MOST_LEVELS = 12;
const MOST_VALUES = 10_000;
/** The ends of the ranges are quantiles of this many rows. */
const SAMPLED_ROWS = 20_000;
const DATE = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d|$)/;

export interface Slicing {
  /** Ranges are in order, and values in the order in which they first occur. */
  names: string[];
  /** In step with the rows that were cut: a position in `names`. */
  sliceOf: Uint16Array | Int32Array;
  sizes: Int32Array;
  /** Ranges are of Winnow's making, whereas a value is one that the curator knows. */
  isRanges: boolean;
}

/** Counts the slices' rows. A slice may have none. */
export function slicingOf(names: string[], sliceOf: Slicing['sliceOf'], isRanges = false): Slicing {
  const sizes = new Int32Array(names.length);
  for (let at = 0; at < sliceOf.length; at++) sizes[sliceOf[at]]++;
  return { names, sliceOf, sizes, isRanges };
}

/** Undefined where most rows have a value of their own, as with ids and prose. */
function byValue(rows: Int32Array, read: (row: number) => string): Slicing | undefined {
  const [numbers, sliceOf] = [new Map<string, number>(), new Uint16Array(rows.length)];
  const most = Math.min(MOST_VALUES, Math.max(MOST_LEVELS, rows.length / 2));
  for (let at = 0; at < rows.length; at++) {
    const value = read(rows[at]);
    let slice = numbers.get(value);
    if (slice === undefined) numbers.set(value, (slice = numbers.size));
    if (numbers.size > most) return undefined;
    sliceOf[at] = slice;
  }
  return slicingOf(
    Array.from(numbers.keys(), (value) => value || MISSING),
    sliceOf,
  );
}

/** The distinct values, if they are few. Otherwise the largest value of each quantile range. */
function upperEnds(values: Float64Array, ranges: number): { ends: number[]; isRanges: boolean } {
  const levels = new Set<number>();
  for (let at = 0; at < values.length && levels.size <= MOST_LEVELS; at++)
    if (!Number.isNaN(values[at])) levels.add(values[at]);
  if (levels.size <= MOST_LEVELS)
    return { ends: [...levels].sort((a, b) => a - b), isRanges: false };
  const [known, random] = [values.filter((value) => !Number.isNaN(value)), new Random(0)];
  const sample = (
    known.length > SAMPLED_ROWS
      ? new Float64Array(SAMPLED_ROWS).map(() => known[random.below(known.length)])
      : known
  ).sort();
  const quantiles = Array.from(
    { length: ranges - 1 },
    (_, at) => sample[Math.ceil(((at + 1) * sample.length) / ranges) - 1],
  );
  return { ends: [...new Set([...quantiles, Infinity])], isRanges: true };
}

/** With the fewest digits, from three, that tell the ends of the ranges apart. */
function numberSpeller(ends: number[]): (value: number) => string {
  const spelled = (value: number, digits: number): string =>
    String(Number.isInteger(value) || !Number.isFinite(value) ? value : rounded(value, digits));
  const distinct = [...new Set(ends)];
  const isEnough = (digits: number): boolean =>
    new Set(distinct.map((end) => spelled(end, digits))).size === distinct.length;
  const digits = [3, 4, 5, 6].find(isEnough) ?? 7;
  return (value) => spelled(value, digits);
}

/** `read` gives NaN for a missing value. A range is named by the least and most that it holds. */
export function sliceNumbers(
  rows: Int32Array,
  read: (row: number) => number,
  ranges: number,
  spell?: (value: number) => string,
): Slicing {
  const values = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = read(rows[at]);
  const { ends, isRanges } = upperEnds(values, ranges);
  const sliceOf = new Uint16Array(rows.length);
  const [lows, highs] = [ends.map(() => Infinity), ends.map(() => -Infinity)];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const below = countAtMost(ends, value);
    const slice = Number.isNaN(value) ? ends.length : below - Number(ends[below - 1] === value);
    sliceOf[at] = slice;
    if (slice === ends.length) continue;
    lows[slice] = Math.min(lows[slice], value);
    highs[slice] = Math.max(highs[slice], value);
  }
  const text = spell ?? numberSpeller(isRanges ? highs : ends);
  const names = lows.map((low, at) =>
    low > highs[at] ? '' : [...new Set([text(low), text(highs[at])])].join(' to '),
  );
  return slicingOf([...names, MISSING], sliceOf, isRanges);
}

/** `read` gives '' for a missing value. Undefined for ids and prose. */
export function sliceTexts(
  rows: Int32Array,
  read: (row: number) => string,
  ranges: number,
): Slicing | undefined {
  if (!rows.some(read) || rows.some((row) => read(row) !== '' && !DATE.test(read(row))))
    return byValue(rows, read);
  // Whole days, so that the names of the ranges do not depend on the time zone.
  const dayOf = (row: number): number => Date.parse(read(row).slice(0, 10));
  return sliceNumbers(rows, dayOf, ranges, (day) => new Date(day).toISOString().slice(0, 10));
}
