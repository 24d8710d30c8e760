/** Cells that say whether one label applies: in a column of its own, or in a multi-hot vector. */
import type { Column, VectorColumn } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { profileOf } from '../roles/profile.ts';

const YES = /^(1|true|t|yes|y|x|✓|✔)$/i;
const NO = /^(0|-1|false|f|no|n)$/i;

/** Undefined for text that says neither. */
export function flagOf(text: string): boolean | undefined {
  return YES.test(text) || (NO.test(text) ? false : undefined);
}

/** The first row whose cell is neither yes, no nor missing; -1 if there is none. */
export function firstNonFlag(column: Column): number {
  if (column.kind === 'number') {
    const odd = column.values.findIndex(
      (value) => value !== 0 && Math.abs(Math.abs(value) - 1) > 0,
    );
    return odd >= 0 ? odd : (column.strays?.keys().next().value ?? -1);
  }
  if (column.kind !== 'text') return 0;
  return column.values.findIndex((cell) => cell !== null && flagOf(cell) === undefined);
}

/** Judged by the rows that `profileOf` looks at first, since a table may have thousands of columns. */
export function isFlagColumn(column: Column): boolean {
  if (column.kind !== 'number' && column.kind !== 'text') return false;
  const { filled, distinct, first } = profileOf(column);
  if (filled === 0 || distinct > 3 || flagOf(String(first)) === undefined) return false;
  return firstNonFlag(column) < 0;
}

/** 1, 0 or -1 as the file has it, and NaN for a missing cell. */
export function flagReader(column: Column): (row: number) => number {
  if (column.kind === 'number') return (row) => column.values[row];
  return (row) => {
    const cell = cellText(column, row);
    return cell === '' ? NaN : Number(flagOf(cell));
  };
}

/** Whether it holds only 0 and 1, or only -1 and 1. */
export function isMultiHot({ values, shape, width }: VectorColumn): boolean {
  if (shape.length > 1 || width < 2) return false;
  let [hasZero, hasMinusOne] = [false, false];
  for (let start = 0; start < values.length; start += width) {
    const row = values.subarray(start, start + width);
    // A row of nothing but -1 is one whose labels are withheld.
    if (row[0] === -1 && row.every((value) => value === -1)) continue;
    for (const value of row) {
      if (value === 0) hasZero = true;
      else if (value === -1) hasMinusOne = true;
      else if (value !== 1 && !Number.isNaN(value)) return false;
    }
  }
  return !(hasZero && hasMinusOne);
}

/** Whether these lists are multi-hot vectors, rather than lists of the labels 0 and 1. */
export function areFlagLists(lists: string[][]): boolean {
  const areFlags = lists.every((items) => items.every((item) => /^(0|1|true|false)$/i.test(item)));
  const hasRepeats = lists.some((items) => new Set(items).size < items.length);
  return areFlags && (hasRepeats || lists.some((items) => items.some((item) => item.length > 1)));
}
