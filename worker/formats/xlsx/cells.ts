import { zipSync } from 'fflate';
import { readSheet } from 'read-excel-file/universal';
import { WinnowError } from '../../../protocol/errors.ts';
import type { Address } from './survey.ts';
import { damagedWorkbook } from './workbook.ts';

export type Cell = string | number | boolean | Date | null;

const NUMBERS_PER_TICK = 1 << 14;

/**
 * The cells of sheet `number`, from A1, with formulas as their stored results and errors as null.
 * The library is handed only `parts`, which our own zip reader has checked. `tick` may throw.
 */
export async function readCells(
  parts: Record<string, Buffer>,
  number: number,
  place: string,
  tick: (numbersRead: number) => void,
): Promise<Cell[][]> {
  let count = 0;
  const parseNumber = (text: string): number => {
    if (++count % NUMBERS_PER_TICK === 0) tick(count);
    return Number(text);
  };
  try {
    const { buffer } = zipSync(parts, { level: 0 });
    return (await readSheet(buffer as ArrayBuffer, number, { parseNumber })) as Cell[][];
  } catch (error) {
    if (error instanceof WinnowError) throw error;
    const [, row, column] = /row (\d+),? col (\d+)/.exec(String(error)) ?? [];
    const what = row ? `the cell in row ${row}, column ${column}` : 'its XML';
    throw damagedWorkbook(place, `${what} cannot be read`);
  }
}

/** A value merged down several rows belongs to each. One merged across stays in its first column. */
export function fillMerges(rows: Cell[][], merges: [Address, Address][], firstRow: number): void {
  const filledTo = new Map<number, number>();
  for (const [from, to] of merges.toSorted(([a], [b]) => a.row - b.row)) {
    const value = rows[from.row - 1]?.[from.column - 1] ?? null;
    const overlaps = from.row <= (filledTo.get(from.column) ?? 0);
    if (value === null || from.row < firstRow || overlaps) continue;
    filledTo.set(from.column, to.row);
    for (const cells of rows.slice(from.row, to.row)) cells[from.column - 1] = value;
  }
}

export function textOf(cell: Cell): string {
  if (cell instanceof Date) return isoOf(cell).replace(/T00:00:00$/, '');
  return cell === null ? '' : String(cell);
}

/** Without a zone, since a workbook has none. A time of day alone is stored on Excel's day zero. */
export function isoOf(date: Date): string {
  // Days are stored as fractions, so a whole second can arrive a millisecond short.
  const time = date.getTime() + (date.getUTCMilliseconds() === 999 ? 1 : 0);
  const text = new Date(time).toJSON() ?? '';
  return text.replace(/(\.000)?Z$/, '').replace(/^1899-12-30T/, '');
}
