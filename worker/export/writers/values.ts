import type { Column, NumberColumn, VectorColumn } from '../../formats/table.ts';

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The double with the fewest digits that rounds to this float32: 0.1, not 0.10000000149. */
export function shortened(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const magnitude = Math.floor(Math.log10(Math.abs(value)));
  for (let digits = 6; digits <= 9; digits++) {
    // Arithmetic is several times faster than `toPrecision`, and as exact within this table.
    const scale = POWERS_OF_TEN[digits - 1 - magnitude];
    const short = scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** The row's array, or null where it has none. */
export function vectorAt(column: VectorColumn, row: number): VectorColumn['values'] | null {
  const values = column.values.subarray(row * column.width, (row + 1) * column.width);
  return values instanceof Float32Array && values.every(Number.isNaN) ? null : values;
}

/** `flat` as lists within lists. */
export function nested(flat: (number | null)[], [length, ...inner]: number[]): unknown[] {
  if (inner.length === 0) return flat;
  const step = flat.length / length;
  return Array.from({ length }, (_, at) => nested(flat.slice(at * step, (at + 1) * step), inner));
}

/** Judged on all rows, so that the kept and the dropped rows come out with the same types. */
export function isWhole({ values }: NumberColumn): boolean {
  return values.every((value) => Number.isSafeInteger(value) || Number.isNaN(value));
}

export function fitsInt64(digits: string): boolean {
  return /^-?\d{1,19}$/.test(digits) && BigInt.asIntN(64, BigInt(digits)) === BigInt(digits);
}

/** A cell in full as text, with a vector as JSON and a picture as its path. Null when missing. */
export function textAt(column: Column, row: number): string | null {
  if (column.kind === 'text' || column.kind === 'image') return column.values[row];
  if (column.kind === 'vector') {
    const values = vectorAt(column, row);
    return values && JSON.stringify(nested([...values].map(shortened), column.shape));
  }
  const value = column.values[row];
  if (Number.isNaN(value)) return column.strays?.get(row) ?? null;
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  return String(column.values instanceof Float32Array ? shortened(value) : value);
}

/** A cell as JSON on one line. Infinity, which JSON lacks, is the text "inf". */
export function jsonAt(column: Column, row: number): string {
  const text = textAt(column, row);
  if (text === null) return 'null';
  return isJsonAlready(column, row, text) ? text : JSON.stringify(text);
}

function isJsonAlready(column: Column, row: number, text: string): boolean {
  if (column.kind === 'number') return Number.isFinite(column.values[row]);
  if (column.kind !== 'text') return column.kind === 'vector';
  const { spells } = column;
  return (spells === 'boolean' || spells === 'integer' || spells === 'json') && isJson(text);
}

/** Whether the text is JSON on one line. */
export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return !/[\n\r]/.test(text);
  } catch {
    return false;
  }
}

/** About how many values a row holds, counting eight characters as one. */
export function weigher(columns: Column[]): (row: number) => number {
  const texts = columns.filter((column) => column.kind === 'text');
  const fixed = columns.reduce((sum, each) => sum + (each.kind === 'vector' ? each.width : 1), 0);
  return (row) => texts.reduce((sum, { values }) => sum + (values[row]?.length ?? 0) / 8, fixed);
}
