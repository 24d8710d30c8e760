/**
 * In a table for regression, two things may be nearly the same in every feature, as two gems of one
 * grade are. What was measured of them then tells them from one record that was entered twice.
 */
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import { labelValues } from '../dataset/label-values.ts';

/** As a share of the larger value. It allows for rounding. */
const TOLERANCE = 0.005;
/** Of many equal rows, so many stand for all. */
const MOST_COMPARED = 50;

/** Whether some row of each group has the same number, or none. Always so for other data. */
export function measuredAlike(dataset: Dataset): (rows: number[], others: number[]) => boolean {
  const isTable = dataset.task === 'regression' && columnsWith(dataset, 'features').length > 0;
  const values = isTable ? labelValues(dataset.task, dataset.labels) : undefined;
  if (values?.task !== 'regression') return () => true;
  const numbersOf = (rows: number[]): number[] =>
    rows.slice(0, MOST_COMPARED).map((row) => values.numbers[row]);
  const differ = (a: number, b: number): boolean =>
    Math.abs(a - b) > TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
  return (rows, others) => {
    const theirs = numbersOf(others);
    return numbersOf(rows).some((own) => theirs.some((other) => !differ(own, other)));
  };
}
