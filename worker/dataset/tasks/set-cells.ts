/** Gives each row's labels, whether they stand in one cell, a multi-hot vector or several columns. */
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { cellText } from '../cells.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { isBracketed, listText, splitCell } from './cell-lists.ts';
import { firstNonFlag, flagOf, flagReader } from './flags.ts';
import type { SetForm } from './set-form.ts';

/** A row's cell as text that `itemsOf` takes apart, so that each different one is parsed once. */
export interface Cells {
  /** Empty for an empty cell, and null where the labels are withheld. */
  at(row: number): string | null;
  /** Undefined for a cell that is no set of labels. */
  itemsOf(cell: string): string[] | undefined;
}

const NO_FLAGS = '[]';

/** `flagAt` gives 1, 0, -1 or NaN. The items are the positions of the ones. */
function flagCells(width: number, flagAt: (row: number, at: number) => number): Cells {
  return {
    at(row) {
      let [hot, missing, negative] = ['', 0, 0];
      for (let at = 0; at < width; at++) {
        const flag = flagAt(row, at);
        if (flag === 1) hot += `${at},`;
        else if (flag === -1) negative++;
        else if (flag !== 0) missing++;
      }
      return missing === width ? '' : negative === width ? null : hot || NO_FLAGS;
    },
    itemsOf: (cell) => splitCell(cell, ','),
  };
}

export function columnCells(columns: SourceColumn[]): Cells {
  for (const column of columns) {
    const row = firstNonFlag(column);
    if (row < 0) continue;
    throw new InputError(
      `${column.file}, row ${row}, column ${quoted(column.name)}: ${quoted(cellText(column, row))} is neither 0 nor 1. Several columns can be the label only if each says whether one label applies.`,
    );
  }
  const readers = columns.map(flagReader);
  return flagCells(columns.length, (row, at) => readers[at](row));
}

function isCutShort(cell: string): boolean {
  return /^[[({]/.test(cell) && !isBracketed(cell);
}

export function cellsIn(column: SourceColumn, { kind, delimiter, labelCount }: SetForm): Cells {
  const at = (row: number): string => listText(column, row);
  if (kind !== 'multi-hot') {
    // -1 pads a list to one length, or stands in place of one that is withheld.
    const itemsOf = (cell: string): string[] | undefined =>
      kind === 'list' && isCutShort(cell)
        ? undefined
        : splitCell(cell, delimiter)?.filter((item) => item !== '-1');
    return { at: (row) => (at(row) === '-1' ? null : at(row)), itemsOf };
  }
  const itemsOf = (cell: string): string[] | undefined => {
    const items = splitCell(cell, delimiter);
    if (items?.length !== labelCount && items?.length !== 0) return undefined;
    return items.flatMap((item, place) => (flagOf(item) ? String(place) : []));
  };
  if (column.kind !== 'vector') return { at, itemsOf };
  const { values, width, written, faults } = column;
  const flags = flagCells(width, (row, place) => values[row * width + place]);
  const isOdd = (row: number): boolean => Boolean(written?.has(row) || faults?.has(row));
  return {
    at: (row) =>
      isOdd(row) && at(row) !== '[]' ? '?' : written?.has(row) ? NO_FLAGS : flags.at(row),
    itemsOf: (cell) => (cell === '?' ? undefined : flags.itemsOf(cell)),
  };
}
