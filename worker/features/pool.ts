import { createHash } from 'node:crypto';
import { UNLABELLED } from '../../protocol/dataset.ts';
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

function hashOf(shape: number[], values: Float32Array | Int32Array): string {
  const hash = createHash('sha256').update(shape.join());
  for (let at = 0; at < values.length; at += HASHED_AT_ONCE) {
    hash.update(values.subarray(at, at + HASHED_AT_ONCE));
  }
  return hash.digest('hex');
}

function createPool(dataset: Dataset, sourceRows: Int32Array, features: Matrix): Pool {
  const { classNames, ofRow } = dataset.labels;
  const labels = toShared(sourceRows.map((row) => ofRow[row]));
  const labelled = positions(labels.length).filter((row) => labels[row] !== UNLABELLED);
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
    labels,
    classNames,
    members: groupRows(labelled, labels, classNames.length),
    scores,
    featuresKey: hashOf([features.rows, features.columns], features.data),
    labelsKey: hashOf([classNames.length], labels),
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

/** Every usable training row. */
export function wholePool(dataset: Dataset, { rows, matrix }: Features): Pool {
  return poolWhere(dataset, rows, matrix, (row) => dataset.splitOfRow[row] === 0);
}

/** The rows of `whole` that have a label. */
export function labelledPool(dataset: Dataset, whole: Pool): Pool {
  if (!whole.labels.includes(UNLABELLED)) return whole;
  return poolWhere(
    dataset,
    whole.sourceRows,
    whole.features,
    (row) => dataset.labels.ofRow[row] !== UNLABELLED,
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
