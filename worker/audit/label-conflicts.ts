/** Whether the labels of two copies contradict each other. */
import { classesAt } from '../../protocol/dataset/tasks.ts';
import type { LabelNumbers, LabelSets, LabelValues } from '../../protocol/dataset/tasks.ts';
import { countAtMost } from '../compute/order.ts';
import { deviationIn, quantileIn } from '../compute/quantiles.ts';

/** Two numbers conflict if more than this share of all the labels lies between them. */
const SHARE_BETWEEN = 0.2;
/** Or if they are a deviation apart, and far out in a tail also this share of their distance from the median. */
const TAIL_SHARE = 0.25;
const MOST_SORTED = 50_000;

/** Both rows must have a label. */
export type Conflict = (row: number, other: number) => boolean;

function valuesConflict({ numbers }: LabelNumbers): (value: number, other: number) => boolean {
  const stride = Math.ceil(numbers.length / MOST_SORTED);
  const sorted = numbers.filter((value, row) => row % stride === 0 && !Number.isNaN(value)).sort();
  const [middle, deviation] = [quantileIn(sorted, 0.5), deviationIn(sorted)];
  const falling = sorted.map((value) => -value).reverse();
  return (value, other) => {
    const [low, high] = [Math.min(value, other), Math.max(value, other)];
    const between = sorted.length - countAtMost(sorted, low) - countAtMost(falling, -high);
    const remoteness = Math.min(Math.abs(low - middle), Math.abs(high - middle));
    return (
      between > SHARE_BETWEEN * sorted.length ||
      high - low > Math.max(deviation, TAIL_SHARE * remoteness)
    );
  };
}

/** By row, a number that is the same for the same labels, or for as many boxes of each class. */
export function setIdentities(values: LabelSets): Int32Array {
  const [known, ofSet] = [new Map<string, number>(), new Map<number, number>()];
  return Int32Array.from(values.ofRow, (set, row) => {
    if (set < 0) return set;
    if (!ofSet.has(set)) {
      const key = classesAt(values, row).sort().join();
      ofSet.set(set, known.get(key) ?? known.set(key, known.size).size - 1);
    }
    return ofSet.get(set) as number;
  });
}

/** `classes` are by row, as `values` are, and serve where there are none. */
export function conflictOf(values: LabelValues | undefined, classes: Int32Array): Conflict {
  if (values?.task === 'regression') {
    const differ = valuesConflict(values);
    return (row, other) => differ(values.numbers[row], values.numbers[other]);
  }
  const labels = values ? setIdentities(values) : classes;
  return (row, other) => labels[row] !== labels[other];
}

/** Whether any two of these labelled rows conflict. Of numbers, the least and the largest do first. */
export function hasConflict(
  rows: number[],
  values: LabelValues | undefined,
  conflicts: Conflict,
): boolean {
  const ordered =
    values?.task === 'regression'
      ? rows.toSorted((a, b) => values.numbers[a] - values.numbers[b])
      : rows;
  return ordered.some((row) => conflicts(ordered[0], row));
}
