/** Tells measurements, such as prices and counts, from the numbers of classes. */
import type { NumberColumn } from '../../formats/table.ts';
import { manyFractionsIn } from '../labels.ts';
import { CLASS_NAME, MEASURE_NAME, plainName } from '../roles/column-names.ts';

/** Up to this many different whole numbers are classes or ratings, unless hardly any repeats. */
const FEW_VALUES = 20;
/** ImageNet's classes, of which a small sample has most only once. */
const USUAL_MOST_CLASSES = 1000;
/** More than the largest sets of faces have. */
const MOST_CLASSES = 200_000;
const FEWEST_ROWS = 8;

/** The different values, ascending, and how many rows have each. */
interface Histogram {
  values: number[];
  counts: number[];
  rows: number;
}

/** Undefined past `MOST_CLASSES` values. */
function histogramOf(column: NumberColumn): Histogram | undefined {
  const tally = new Map<number, number>();
  for (let row = 0; row < column.values.length; row++) {
    const value = column.values[row];
    if (!Number.isFinite(value)) continue;
    if (tally.set(value, (tally.get(value) ?? 0) + 1).size > MOST_CLASSES) return undefined;
  }
  const values = [...tally.keys()].sort((a, b) => a - b);
  // One negative number, such as -1 or -100, marks the rows that have no class.
  if (values[0] < 0 && values[1] >= 0) values.shift();
  const counts = values.map((value) => tally.get(value) as number);
  return { values, counts, rows: counts.reduce((sum, count) => sum + count, 0) };
}

/** The rows in each quarter of the range. A few large classes count for no more than usual ones. */
function quarters({ values, counts }: Histogram): number[] {
  const cap = 2 * counts.toSorted((a, b) => a - b)[counts.length >> 1];
  const [sums, span] = [[0, 0, 0, 0], values[values.length - 1] - values[0] + 1];
  values.forEach((value, at) => {
    sums[Math.floor((4 * (value - values[0])) / span)] += Math.min(cap, counts[at]);
  });
  return sums;
}

/**
 * Classes are numbered from 0 or 1 without gaps, and a sample of them is spread evenly over that
 * range. A measurement bunches, and thins out into values that only a row or two have.
 */
function areClassNumbers(histogram: Histogram): boolean {
  const { values, counts, rows } = histogram;
  const [least, most, distinct] = [values[0], values[values.length - 1], values.length];
  if (least < 0) return false;
  const sums = quarters(histogram);
  const isBell = 2.5 * Math.max(sums[0], sums[3]) < Math.max(sums[1], sums[2]);
  if (least <= 1 && most - least < distinct) return !isBell;
  const isThin = counts.filter((count) => count <= 2).length > distinct / 25;
  if (!isThin && distinct <= USUAL_MOST_CLASSES) return !isBell || most - least > 2 * distinct;
  const startsAtZero = least <= 1 + (5 * (most - least)) / distinct;
  // A quarter's share of a small sample varies by about its square root.
  const isEven = Math.min(...sums) + 2 * Math.sqrt(Math.max(...sums)) >= 0.5 * Math.max(...sums);
  return startsAtZero && isEven && (most <= USUAL_MOST_CLASSES || rows >= 2 * distinct);
}

function measure(column: NumberColumn): boolean {
  if (manyFractionsIn(column)) return true;
  const name = plainName(column);
  if (CLASS_NAME.test(name)) return false;
  const histogram = histogramOf(column);
  if (!histogram) return true;
  const { values, rows } = histogram;
  const hardlyRepeats = rows >= FEWEST_ROWS && values.length > 0.75 * rows;
  if (values.length <= FEW_VALUES && !hardlyRepeats) return false;
  return (
    values.some((value) => value % 1) || MEASURE_NAME.test(name) || !areClassNumbers(histogram)
  );
}

const verdicts = new WeakMap<object, boolean>();

export function isMeasurement(column: NumberColumn): boolean {
  if (!verdicts.has(column.values)) verdicts.set(column.values, measure(column));
  return verdicts.get(column.values) as boolean;
}
