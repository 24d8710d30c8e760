/** Cuts a pool into slices by the values of a column. */
import { InputError } from '../../../protocol/errors.ts';
import { describeSlice, type ColumnLimit } from '../../../protocol/methods/limits.ts';
import { parseNumber } from '../../../protocol/typed-number.ts';
import { listed, quoted, rounded } from '../../../protocol/words.ts';
import { countAtMost } from '../../compute/order.ts';
import { cellText } from '../../dataset/cells.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import { columnNamed, columnsToFilter } from '../../dataset/filter/columns.ts';
import type { Pool } from '../../features/pool.ts';
import type { Column, NumberColumn } from '../../formats/table.ts';

/** A number column with more values than these is a measurement, and is cut into ranges. */
const MOST_VALUES = { fractions: 20, wholeNumbers: 100 };
const RANGES = 10;

export interface Slicing {
  /** The column's name as the dataset spells it. */
  column: string;
  /** Each slice's value, which is '' for an empty cell, or its range. */
  values: string[];
  /** The slice of each pool row. */
  ofRow: Int32Array;
  isRanges?: boolean;
  isLabel?: boolean;
}

/** A slice, to follow "rows": `with region "north"`. */
export function sliceWords({ column, values, isRanges }: Slicing, slice: number): string {
  const value = values[slice];
  return isRanges && value ? `with ${column} ${value}` : describeSlice(column, value);
}

function findColumn(dataset: Dataset, wanted: string): { column: Column; isLabel: boolean } {
  const found = columnNamed(dataset, wanted);
  if (found) return found;
  const names = listed(
    columnsToFilter(dataset).map(({ name }) => name),
    12,
  );
  throw new InputError(
    `${dataset.sources.name}: there is no column ${quoted(wanted)} to set a limit on. ${names ? `The columns are: ${names}.` : 'The dataset has only features.'}`,
  );
}

function spelling(column: Column, row: number): string {
  return cellText(column, row).trim().normalize();
}

function slicedBy(
  { sourceRows }: Pool,
  keyOf: (row: number) => unknown,
  valueOf: (row: number) => string,
): Pick<Slicing, 'values' | 'ofRow'> {
  // Spelling a cell is slow, so each raw value is spelled once. NaN may stand for a stray word.
  const [ofKey, ofValue] = [new Map<unknown, number>(), new Map<string, number>()];
  const ofRow = sourceRows.map((row) => {
    const key = keyOf(row);
    const known = ofKey.get(key);
    if (known !== undefined) return known;
    const value = valueOf(row);
    const slice = ofValue.get(value) ?? ofValue.size;
    ofValue.set(value, slice);
    if (!Number.isNaN(key)) ofKey.set(key, slice);
    return slice;
  });
  return { values: [...ofValue.keys()], ofRow };
}

/** Undefined for a column of few values. Whole numbers stay apart under a maximum, as ids must. */
function rangesOf(pool: Pool, { values }: NumberColumn, isMaximum: boolean): number[] | undefined {
  const rising = Float64Array.from(pool.sourceRows, (row) => values[row])
    .filter((value) => !Number.isNaN(value))
    .sort();
  const distinct = rising.reduce((count, value, at) => count + Number(value !== rising[at - 1]), 0);
  const mostWhole = isMaximum ? Infinity : MOST_VALUES.wholeNumbers;
  if (distinct <= (rising.every(Number.isInteger) ? mostWhole : MOST_VALUES.fractions))
    return undefined;
  const starts = Array.from(
    { length: RANGES },
    (_, at) => rising[Math.floor((at * rising.length) / RANGES)],
  );
  return [...new Set(starts)];
}

/** What decides a limit's slices: limits with the same key have the same ones. */
export function slicingKey(limit: ColumnLimit): string {
  const isNamed = limit.kind !== 'balance' && limit.value !== undefined;
  return JSON.stringify([limit.column, isNamed || limit.kind]);
}

/** Labels are read from the pool, since the curator or a step may have corrected them. */
export function slicingOf(dataset: Dataset, pool: Pool, limit: ColumnLimit): Slicing {
  const { column, isLabel } = findColumn(dataset, limit.column);
  if (isLabel) {
    const { labels, classNames } = pool.target;
    const ofRow = Int32Array.from(labels, (label) => (label < 0 ? classNames.length : label));
    return { column: column.name, values: [...classNames, ''], ofRow, isLabel };
  }
  const isNamed = limit.kind !== 'balance' && limit.value !== undefined;
  const starts =
    column.kind === 'number' && !isNamed && rangesOf(pool, column, limit.kind === 'max');
  if (!starts) {
    const keyOf = (row: number): unknown => column.values[row];
    const sliced = slicedBy(pool, keyOf, (row) => spelling(column, row));
    return { column: column.name, ...sliced };
  }
  const rangeAt = (row: number): number => countAtMost(starts, column.values[row] as number) - 1;
  const edge = (at: number): number => rounded(starts[at], 7);
  const sliced = slicedBy(pool, rangeAt, (row) => {
    const at = rangeAt(row);
    if (at < 0) return '';
    return at + 1 < starts.length
      ? `from ${edge(at)} to under ${edge(at + 1)}`
      : `from ${edge(at)}`;
  });
  return { column: column.name, ...sliced, isRanges: true };
}

/** -1 for a value that the dataset has, but not in these rows. One that it lacks is a mistake. */
export function sliceNamed(
  dataset: Dataset,
  { column: name, values }: Slicing,
  typed: string,
): number {
  const { column } = findColumn(dataset, name);
  const wanted = typed.trim().normalize();
  const number = column.kind === 'number' ? parseNumber(wanted) : NaN;
  const isWanted = (value: string): boolean =>
    value === wanted || (value !== '' && Number(value) === number);
  const exact = values.findIndex(isWanted);
  const slice =
    exact >= 0 ? exact : values.findIndex((value) => value.toLowerCase() === wanted.toLowerCase());
  if (slice >= 0 || wanted === '') return slice;
  for (let row = 0; row < dataset.sources.rowCount; row++)
    if (isWanted(spelling(column, row))) return -1;
  throw new InputError(
    `${dataset.sources.name}: no row has the ${name} ${quoted(typed)}. The values are: ${listed(values.filter(Boolean), 12)}.`,
  );
}
