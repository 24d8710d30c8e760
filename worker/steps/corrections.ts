import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import type { LabelValues } from '../../protocol/dataset/tasks.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import { labelValues, withLabelsOf } from '../dataset/label-values.ts';
import { relabelled, type Pool } from '../features/pool.ts';
import { valueTarget } from '../features/target.ts';
import type { Correction } from './step.ts';

/** The pool under corrected labels, which are by source row. Strata stay as they were drawn. */
export function withLabels(pool: Pool, labelOf: Map<number, Correction>): Pool {
  if (labelOf.size === 0) return pool;
  const { labels, values, strata } = pool.target;
  const correctionAt = (at: number): Correction | undefined => labelOf.get(pool.sourceRows[at]);
  if (!values)
    return relabelled(
      pool,
      labels.map((label, at) => correctionAt(at)?.suggested ?? label),
    );

  const rows = rowsWhere(positions(pool.size), (at) => correctionAt(at) !== undefined);
  const ofRow = new Int32Array(pool.size).fill(UNLABELLED);
  rows.forEach((row, at) => (ofRow[row] = at));
  const given = labelValues(values.task, {
    classNames: Array.from(rows, (row) => correctionAt(row)?.label as string),
    ofRow,
    vocabulary: values.task === 'regression' ? undefined : values.names,
  }) as LabelValues;
  return { ...pool, target: valueTarget(withLabelsOf(values, given, rows), strata) };
}
