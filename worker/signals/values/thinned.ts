/** At most `most` of the rows, evenly spaced. */
export function thinned(rows: Int32Array, most: number): Int32Array {
  if (rows.length <= most) return rows;
  return new Int32Array(most).map((_, at) => rows[Math.floor((at * rows.length) / most)]);
}
