/** A run's limits, as they apply to one pool. */
import { describeLimit, type ColumnLimit } from '../../../protocol/methods/limits.ts';
import type { Memo } from '../../compute/memo.ts';
import type { Context } from '../../signals/signal.ts';
import { BARRED, PINNED_IN, type PoolPins } from '../pins.ts';
import { boundsAt, tightest, unmetWarnings, type LimitedColumn } from './bounds.ts';
import { cellsOf, type Cells } from './cells.ts';
import { sliceNamed, slicingKey, slicingOf, type Slicing } from './slices.ts';

export interface Limits {
  columns: LimitedColumn[];
  cells: Cells;
}

function countBySlice({ values, ofRow }: Slicing, rows: Int32Array): Int32Array {
  const counts = new Int32Array(values.length);
  for (let at = 0; at < rows.length; at++) counts[ofRow[rows[at]]]++;
  return counts;
}

function limitedColumn(slicing: Slicing, { states }: PoolPins): LimitedColumn {
  const [pinned, available] = [0, 1].map(() => new Int32Array(slicing.values.length));
  for (let row = 0; row < states.length; row++) {
    if (states[row] !== BARRED) available[slicing.ofRow[row]]++;
    if (states[row] === PINNED_IN) pinned[slicing.ofRow[row]]++;
  }
  return { slicing, rules: [], pinned, available };
}

/** `known` keeps the slices, which are slow to find and the same at every budget. */
export async function limitsOf(
  { dataset, pool, job }: Pick<Context, 'dataset' | 'pool' | 'job'>,
  limits: ColumnLimit[],
  pins: PoolPins,
  known: Memo,
): Promise<Limits> {
  const recall = <Value>(key: string, make: () => Value): Promise<Value> =>
    known.get(`${pool.features.key} ${key}`, job, async () => make());
  const columns = new Map<string, LimitedColumn>();
  for (const limit of limits) {
    const slicing = await recall(slicingKey(limit), () => slicingOf(dataset, pool, limit));
    const key = JSON.stringify([slicing.column, slicing.isRanges]);
    const column = columns.get(key) ?? limitedColumn(slicing, pins);
    const value = limit.kind === 'balance' ? undefined : limit.value;
    const slice = value === undefined ? value : sliceNamed(dataset, slicing, value);
    column.rules.push({ limit, slice });
    columns.set(key, column);
  }
  const slicings = Array.from(columns.values(), ({ slicing }) => slicing);
  const cells = await recall(`cells ${[...columns.keys()].join()}`, () => cellsOf(slicings));
  return { columns: [...columns.values()], cells };
}

export function limitWarnings({ columns }: Limits, kept: Int32Array): string[] {
  return columns.flatMap((column) =>
    unmetWarnings(column, countBySlice(column.slicing, kept), kept.length),
  );
}

/** Why limits left out a row of `unlimited`, which are the rows that would be kept without them. */
export function limitReasons(
  { columns }: Limits,
  kept: Int32Array,
  unlimited: Int32Array,
): (row: number) => string {
  const size = kept.length;
  const tallies = columns.map((column) => {
    const [counts, before] = [kept, unlimited].map((rows) => countBySlice(column.slicing, rows));
    return { column, counts, before, ...boundsAt(column, size) };
  });
  const raising = tallies.flatMap(({ column, lower, before }) =>
    column.rules.filter(
      ({ limit, slice }) =>
        limit.kind !== 'max' &&
        lower.some((least, at) => (slice ?? at) === at && before[at] < least),
    ),
  );
  const causes = raising.length > 0 ? raising : columns.flatMap(({ rules }) => rules);
  const makingRoom = `made room for other rows, to keep ${causes.map(({ limit }) => describeLimit(limit)).join(' and ')}`;
  return (row) => {
    for (const { column, counts, before, lower, ceiling } of tallies) {
      const slice = column.slicing.ofRow[row];
      const isFull = counts[slice] >= ceiling[slice];
      const isLevel = counts[slice] >= lower[slice] && before[slice] > counts[slice];
      const limit =
        (isFull && tightest(column, 'max', slice, size)) ||
        (isLevel && tightest(column, 'balance', slice, size));
      if (limit) return `over the limit of ${describeLimit(limit)}`;
    }
    return makingRoom;
  };
}
