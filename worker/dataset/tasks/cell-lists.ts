/** Reads a cell as a list of labels. */
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { itemsOf } from '../tokens.ts';

const BRACKETED = /^(\[.*\]|\(\s*(["'\d].*)?\)|\{.*\})$/s;

/** The cell as its file has it, where the reader made a number or a vector of it. Empty if missing. */
export function listText(column: Column, row: number): string {
  const written = column.written?.get(row);
  if (written !== undefined || column.kind !== 'vector') return written ?? cellText(column, row);
  const list = column.values.subarray(row * column.width, (row + 1) * column.width);
  return list.every(Number.isNaN) ? '' : `[${list.join()}]`;
}

export function isBracketed(cell: string): boolean {
  return BRACKETED.test(cell) || cell === 'set()';
}

function jsonItems(cell: string): unknown[] | undefined {
  try {
    return cell.startsWith('["') ? JSON.parse(cell) : undefined;
  } catch {
    return undefined;
  }
}

function bracketedItems(cell: string): string[] | undefined {
  const inner = cell === 'set()' ? '' : cell.slice(1, -1).trim();
  const parsed = jsonItems(cell)?.filter((item) => item !== null);
  if (parsed)
    return parsed.some((item) => typeof item === 'object') ? undefined : parsed.map(String);
  if (/^[[{(]|^(["'])[^"']*\1\s*:/.test(inner)) return undefined;
  if (/^["']|,\s*["']/.test(inner)) return itemsOf(`[${inner}]`);
  // Without quotes, only numbers and truth values are printed with nothing but spaces between.
  const isSpaced = /^((-?[\d.]+|true|false)(\s+|$))+$/i.test(inner);
  return inner
    .split(isSpaced ? /\s+/ : ',')
    .map((item) => item.trim().replace(/^(-?\d+)\.0*$/, '$1'))
    .filter((item) => !/^(null|nan)$/i.test(item));
}

/**
 * The items of a list as JSON, Python, numpy or Postgres prints it, or else what `delimiter` parts.
 * Undefined for a record or a nested list.
 */
export function splitCell(cell: string, delimiter?: string): string[] | undefined {
  const text = cell.trim();
  const items = isBracketed(text)
    ? bracketedItems(text)
    : delimiter === undefined
      ? [text]
      : text.split(delimiter === ' ' ? /\s+/ : delimiter);
  return items
    ?.map((item) => item.trim().normalize().replaceAll('\u00a0', ' '))
    .filter((item) => item !== '');
}
