/** 0, 1, ... length - 1. */
export function positions(length: number): Int32Array {
  const all = new Int32Array(length);
  for (let at = 0; at < length; at++) all[at] = at;
  return all;
}

/** A copy of `rows` by rising key. Rows with equal keys keep their order. */
export function sortedBy(rows: Int32Array, keys: ArrayLike<number>): Int32Array {
  return rows.slice().sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0));
}

/** How many of the ascending `values` are at most `limit`. */
export function countAtMost(values: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `rows` split by their group, each part in the order given. */
export function groupRows(rows: Int32Array, groupOf: Int32Array, groups: number): Int32Array[] {
  const sizes = new Int32Array(groups);
  for (let at = 0; at < rows.length; at++) sizes[groupOf[rows[at]]]++;
  const parts = Array.from(sizes, (size) => new Int32Array(size));
  sizes.fill(0);
  for (let at = 0; at < rows.length; at++) {
    const group = groupOf[rows[at]];
    parts[group][sizes[group]++] = rows[at];
  }
  return parts;
}

export function joinRows(parts: Int32Array[]): Int32Array {
  const joined = new Int32Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** The rows of 0..length that are not in the ascending `rows`. */
export function otherRows(rows: Int32Array, length: number): Int32Array {
  const others = new Int32Array(length - rows.length);
  for (let row = 0, at = 0; row < length; row++) {
    if (rows[at] === row) at++;
    else others[row - at] = row;
  }
  return others;
}

/** The values at `rows`. */
export function valuesAt(values: ArrayLike<number>, rows: Int32Array): Float32Array {
  const taken = new Float32Array(rows.length);
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

export function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
