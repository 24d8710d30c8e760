import type { Mask } from '../state/view/masks.ts';
import type { GridOrder } from '../state/view/view.ts';

/** Every row in the grid's order. Rows without a score come last, and ties go by row. */
export function orderRows(
  rowCount: number,
  scores: Float32Array | undefined,
  order: GridOrder,
): Int32Array {
  const rows = new Int32Array(rowCount).map((_, row) => row);
  if (!scores || order === 'row') return rows;
  // A comparing sort takes half a second on a million rows. This sorts by the keys' bits instead.
  const sign = order === 'highest' ? -1 : 1;
  const floats = scores.map((score) => (Number.isNaN(score) ? Infinity : sign * score + 0));
  const keys = new Int32Array(floats.buffer).map((bits) => bits ^ ((bits >> 31) | 0x80000000));
  return byDigit(byDigit(rows, keys, 0), keys, 16);
}

/** A stable sort by sixteen bits of each row's key. */
function byDigit(rows: Int32Array, keys: Int32Array, shift: number): Int32Array {
  const [starts, sorted] = [new Int32Array(2 ** 16 + 1), new Int32Array(rows.length)];
  for (let row = 0; row < keys.length; row++) starts[((keys[row] >>> shift) & 0xffff) + 1]++;
  for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < rows.length; at++)
    sorted[starts[(keys[rows[at]] >>> shift) & 0xffff]++] = rows[at];
  return sorted;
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
  for (let at = 0; at < ordered.length; at++) {
    const row = ordered[at];
    if (mask[row] === wanted && filter?.[row] !== 0) rows[count++] = row;
  }
  return rows.subarray(0, count);
}
