import { joinRows, rowsWhere } from '../compute/order.ts';

/** What a method would take in place of a row, where pins, limits or tokens overrule its choice. */
export interface Preference {
  /**
   * Every pool row once, the most wanted first, in a ranking for each group that shares the budget,
   * such as a class. The rows that the method chose come first wherever they stand here.
   */
  rankings: Int32Array[];
  /** A row to take only when no other will do, such as one whose label looks wrong. */
  isLastResort?(row: number): boolean;
  /** The method means to cover the data, so its picks should add to what pinned rows cover. */
  covers?: boolean;
}

/** 1 at each of `rows`, in an array of `size`. */
export function maskOfRows(rows: Int32Array, size: number): Uint8Array {
  const mask = new Uint8Array(size);
  for (let at = 0; at < rows.length; at++) mask[rows[at]] = 1;
  return mask;
}

/** How many of `rows` are not among `others`. `size` is the pool's. */
export function countOutside(rows: Int32Array, others: Int32Array, size: number): number {
  if (rows === others) return 0;
  const isOther = maskOfRows(others, size);
  let count = 0;
  for (let at = 0; at < rows.length; at++) count += 1 - isOther[rows[at]];
  return count;
}

/** For each of `groups`, its `leading` rows and then its others. `size` is the pool's. */
export function ledBy(leading: Int32Array[], groups: Int32Array[], size: number): Int32Array[] {
  const leads = maskOfRows(joinRows(leading), size);
  return groups.map((rows, at) => joinRows([leading[at], rowsWhere(rows, (row) => !leads[row])]));
}

/** `ranking` from the middle of the window of `count` rows at `start` outwards. */
export function aroundWindow(ranking: Int32Array, start: number, count: number): Int32Array {
  const ordered = new Int32Array(ranking.length);
  const middle = start + (count - 1) / 2;
  let below = Math.floor(middle);
  for (let at = 0, above = below + 1; at < ordered.length; at++) {
    const goesDown = above >= ranking.length || (below >= 0 && middle - below <= above - middle);
    ordered[at] = ranking[goesDown ? below-- : above++];
  }
  return ordered;
}
