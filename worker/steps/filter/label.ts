/** The label in a filter. An earlier step may have corrected it, so it is read from the pool. */
import { classesAt } from '../../../protocol/dataset/tasks.ts';
import { countAtMost } from '../../compute/order.ts';
import { namesOfSets } from '../../dataset/filter/label-cells.ts';
import type { Pool } from '../../features/pool.ts';
import type { Reader } from './values.ts';

/** By source row, and null for a row with no label. */
export interface SetReader {
  /** The names that the set is equal to, as in `label = 'joy'`. */
  names(row: number): string[] | null;
  /** How many labels or boxes it has, or how many of one name. */
  count(row: number, name?: string): number | null;
}

export function labelReaders({ sourceRows, target }: Pool): { read: Reader; set?: SetReader } {
  const placeOf = (row: number): number => countAtMost(sourceRows, row) - 1;
  const { values } = target;
  if (!values) return { read: (row) => target.classNames[target.labels[placeOf(row)]] ?? null };
  if (values.task === 'regression') {
    return {
      read(row) {
        const number = values.numbers[placeOf(row)];
        return Number.isNaN(number) ? null : number;
      },
    };
  }
  const ofSet = namesOfSets(values);
  const names = (row: number): string[] | null => ofSet[values.ofRow[placeOf(row)]] ?? null;
  const count = (row: number, name?: string): number | null =>
    names(row) &&
    classesAt(values, placeOf(row)).filter((at) => name === undefined || values.names[at] === name)
      .length;
  return { read: (row) => names(row)?.join(', ') ?? null, set: { names, count } };
}
