import { splits, UNLABELLED, type Split } from '../../protocol/dataset/dataset.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import { FeatureStore } from './feature-store.ts';
import type { Features } from './features.ts';
import { classTarget, datasetTarget, targetAt, type Target } from './target.ts';

/** Some of the source's rows, renumbered from 0 with no gaps. `sourceRows` turns them back. */
export interface RowSet {
  size: number;
  sourceRows: Int32Array;
  /** The curator's own score columns, by name. */
  scores: Map<string, Float64Array>;
}

/** The rows that a signal or a method works on, with their features and their target. */
export interface Pool extends RowSet {
  features: FeatureStore;
  target: Target;
}

function integersAt(values: Int32Array, rows: Int32Array): Int32Array {
  const taken = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

function scoresAt(values: ArrayLike<number>, rows: Int32Array): Float64Array {
  const taken = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

function poolWhere(
  dataset: Dataset,
  { rows: usable, matrix, key }: Features,
  isIn: (row: number) => boolean,
): Pool {
  const rows = rowsWhere(positions(usable.length), (at) => isIn(usable[at]));
  const sourceRows = integersAt(usable, rows);
  const scores = new Map<string, Float64Array>();
  for (const column of columnsWith(dataset, 'score')) {
    if (column.kind === 'number') scores.set(column.name, scoresAt(column.values, sourceRows));
  }
  const features = new FeatureStore({ matrix }, key).select(rows);
  const target = targetAt(datasetTarget(dataset), sourceRows);
  return { size: rows.length, sourceRows, scores, features, target };
}

/** Some of a pool's rows as a pool of their own, whose row i is the parent's row `rows[i]`. */
export function narrowed({ sourceRows, scores, features, target }: Pool, rows: Int32Array): Pool {
  return {
    size: rows.length,
    sourceRows: integersAt(sourceRows, rows),
    scores: new Map(Array.from(scores, ([name, values]) => [name, scoresAt(values, rows)])),
    features: features.select(rows),
    target: targetAt(target, rows),
  };
}

/** The same rows and features under other classes, whatever the pool's task was. */
export function relabelled(
  pool: Pool,
  labels: ArrayLike<number>,
  classNames = pool.target.classNames,
): Pool {
  return { ...pool, target: classTarget(labels, classNames) };
}

/** How many classes have a row in the pool. */
export function filledClasses({ target }: Pool): number {
  return target.members.filter((rows) => rows.length > 0).length;
}

/** Whether every row has a label, and there are two classes or more. */
export function isLabelled(pool: Pool): boolean {
  return !pool.target.labels.includes(UNLABELLED) && filledClasses(pool) > 1;
}

/** The usable rows of a validation or test split; undefined where there are none. */
export function splitPool(dataset: Dataset, features: Features, split: Split): Pool | undefined {
  const wanted = splits.indexOf(split);
  const isIn = (row: number): boolean => dataset.splitOfRow[row] === wanted;
  const isUsed = dataset.splitOfRow.includes(wanted) && features.rows.some(isIn);
  return isUsed ? poolWhere(dataset, features, isIn) : undefined;
}

/** Every usable training row. */
export function wholePool(dataset: Dataset, features: Features): Pool {
  return poolWhere(dataset, features, (row) => dataset.splitOfRow[row] === 0);
}

/** The rows of `whole` that have a label. */
export function labelledPool(whole: Pool): Pool {
  if (!whole.target.labels.includes(UNLABELLED)) return whole;
  return narrowed(
    whole,
    rowsWhere(positions(whole.size), (row) => whole.target.labels[row] !== UNLABELLED),
  );
}

/** Per-row values of a pool, set out by source row with NaN for the rows outside it. */
export function bySourceRow(
  { sourceRows }: Pick<RowSet, 'sourceRows'>,
  values: ArrayLike<number>,
  rowCount: number,
  width = 1,
): Float32Array {
  const spread = new Float32Array(rowCount * width).fill(NaN);
  for (let at = 0; at < sourceRows.length; at++) {
    for (let i = 0; i < width; i++) spread[sourceRows[at] * width + i] = values[at * width + i];
  }
  return spread;
}
