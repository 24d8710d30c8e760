import { createHash } from 'node:crypto';
import { splits, UNLABELLED, type Split } from '../../protocol/dataset.ts';
import { takeRows, toShared, type Matrix } from '../compute/matrix.ts';
import { groupRows, positions } from '../compute/order.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import type { Features } from './features.ts';

/**
 * The rows that a method chooses among, renumbered from 0 with no gaps. Signals and methods see
 * only these numbers; `sourceRows` turns them back.
 */
export interface Pool {
  size: number;
  sourceRows: Int32Array;
  features: Matrix;
  /** `UNLABELLED` occurs only in the pool of a method that needs no labels. */
  labels: Int32Array;
  classNames: string[];
  /** Each class's rows. A class may have none. */
  members: Int32Array[];
  /** The curator's own score columns, by name. */
  scores: Map<string, Float64Array>;
  /** Hashes of the content, under which signals are cached. */
  featuresKey: string;
  labelsKey: string;
}

const HASHED_AT_ONCE = 2 ** 28;

function hashOf(shape: (number | string)[], values: Float32Array | Int32Array): string {
  const hash = createHash('sha256').update(shape.join());
  for (let at = 0; at < values.length; at += HASHED_AT_ONCE) {
    hash.update(values.subarray(at, at + HASHED_AT_ONCE));
  }
  return hash.digest('hex');
}

function labelling(
  values: ArrayLike<number>,
  classNames: string[],
): Pick<Pool, 'labels' | 'classNames' | 'members' | 'labelsKey'> {
  const labels = toShared(values);
  const labelled = positions(labels.length).filter((row) => labels[row] !== UNLABELLED);
  const members = groupRows(labelled, labels, classNames.length);
  return { labels, classNames, members, labelsKey: hashOf([classNames.length], labels) };
}

function createPool(dataset: Dataset, sourceRows: Int32Array, features: Matrix): Pool {
  const { classNames, ofRow } = dataset.labels;
  const scores = new Map<string, Float64Array>();
  for (const column of columnsWith(dataset, 'score')) {
    if (column.kind !== 'number') continue;
    scores.set(
      column.name,
      Float64Array.from(sourceRows, (row) => column.values[row]),
    );
  }
  return {
    size: sourceRows.length,
    sourceRows,
    features,
    ...labelling(
      sourceRows.map((row) => ofRow[row]),
      classNames,
    ),
    scores,
    featuresKey: hashOf([features.rows, features.columns], features.data),
  };
}

function poolWhere(
  dataset: Dataset,
  sourceRows: Int32Array,
  features: Matrix,
  isIn: (row: number) => boolean,
): Pool {
  const rows = positions(sourceRows.length).filter((at) => isIn(sourceRows[at]));
  if (rows.length === sourceRows.length) return createPool(dataset, sourceRows, features);
  return createPool(
    dataset,
    rows.map((at) => sourceRows[at]),
    takeRows(features, rows),
  );
}

/** Some of a pool's rows as a pool of their own, whose row i is the parent's row `rows[i]`. */
export function narrowed(pool: Pool, rows: Int32Array): Pool {
  const pick = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(rows, (row) => values[row]);
  const part = {
    ...pool,
    size: rows.length,
    sourceRows: rows.map((row) => pool.sourceRows[row]),
    features: takeRows(pool.features, rows),
    scores: new Map(Array.from(pool.scores, ([name, values]) => [name, pick(values)])),
    featuresKey: hashOf([pool.featuresKey], rows),
  };
  return { ...part, ...labelling(pick(pool.labels), pool.classNames) };
}

/** The same rows under other labels. */
export function relabelled(
  pool: Pool,
  labels: ArrayLike<number>,
  classNames = pool.classNames,
): Pool {
  return { ...pool, ...labelling(labels, classNames) };
}

/** How many classes have a row in the pool. */
export function filledClasses({ members }: Pool): number {
  return members.filter((rows) => rows.length > 0).length;
}

/** Whether every row has a label, and there are two classes or more. */
export function isLabelled(pool: Pool): boolean {
  return !pool.labels.includes(UNLABELLED) && filledClasses(pool) > 1;
}

/** The usable rows of a validation or test split; undefined where there are none. */
export function splitPool(
  dataset: Dataset,
  { rows, matrix }: Features,
  split: Split,
): Pool | undefined {
  const isIn = (row: number): boolean => splits[dataset.splitOfRow[row]] === split;
  return rows.some(isIn) ? poolWhere(dataset, rows, matrix, isIn) : undefined;
}

/** Every usable training row. */
export function wholePool(dataset: Dataset, { rows, matrix }: Features): Pool {
  return poolWhere(dataset, rows, matrix, (row) => dataset.splitOfRow[row] === 0);
}

/** The rows of `whole` that have a label. */
export function labelledPool(whole: Pool): Pool {
  if (!whole.labels.includes(UNLABELLED)) return whole;
  return narrowed(
    whole,
    positions(whole.size).filter((row) => whole.labels[row] !== UNLABELLED),
  );
}

/** Per-row values of a pool, set out by source row with NaN for the rows outside it. */
export function bySourceRow(
  { sourceRows }: Pick<Pool, 'sourceRows'>,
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
