import { unzlibSync, zlibSync } from 'fflate';

/** Rows as text: a bit for each row, lowest bit first, compressed with zlib, in base64. */
export function packRows(rows: Iterable<number>, rowCount: number): string {
  const bits = new Uint8Array(Math.ceil(rowCount / 8));
  for (const row of rows) bits[row >> 3] |= 1 << (row & 7);
  return btoa(Array.from(zlibSync(bits), (byte) => String.fromCharCode(byte)).join(''));
}

/** Ascending. Throws on text that `packRows` did not make. */
export function unpackRows(text: string, rowCount: number): Int32Array {
  const packed = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const bits = unzlibSync(packed, { out: new Uint8Array(Math.ceil(rowCount / 8)) });
  const rows: number[] = [];
  for (let row = 0; row < rowCount; row++) if (bits[row >> 3] & (1 << (row & 7))) rows.push(row);
  return Int32Array.from(rows);
}
