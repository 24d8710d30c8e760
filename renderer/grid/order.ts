import type { Mask } from '../state/masks.ts';
import type { GridOrder } from '../state/view.ts';

/** Every row in the grid's order. Rows without a score come last, and ties go by row. */
export function orderRows(
  rowCount: number,
  scores: Float32Array | undefined,
  order: GridOrder,
): Int32Array {
  const rows = new Int32Array(rowCount).map((_, row) => row);
  if (!scores || order === 'row') return rows;
  const sign = order === 'highest' ? -1 : 1;
  const keys = scores.map((score) => (Number.isNaN(score) ? Infinity : sign * score));
  return rows.sort((a, b) => keys[a] - keys[b] || a - b);
}

/** The ordered rows that pass the filter and whose entry in `mask` is `wanted`. */
export function rowsWhere(
  ordered: Int32Array,
  filter: Mask,
  mask: Mask,
  wanted: 0 | 1,
): Int32Array {
  if (!mask) return new Int32Array();
  const rows = new Int32Array(ordered.length);
  let count = 0;
  for (const row of ordered) if (mask[row] === wanted && filter?.[row] !== 0) rows[count++] = row;
  return rows.subarray(0, count);
}
