import type { ExportContent } from '../../../protocol/exports.ts';
import type { Column, Table } from '../../formats/table.ts';
import type { Exportable } from './exportable.ts';

/** A file whose rows are the dataset's from `firstRow` on. */
export type SourceFile = Table & { firstRow: number };

/**
 * The files that an export of `content` is cut from. A subset takes all that hold training rows,
 * so that its columns do not depend on which rows were chosen.
 */
export function filesFor(
  { stack = [], splitOfRow }: Exportable,
  content: ExportContent,
): SourceFile[] {
  let end = 0;
  const files = stack.map((table) => ({
    ...table,
    firstRow: (end += table.rowCount) - table.rowCount,
  }));
  if (!splitOfRow || content === 'table' || content === 'dataset') return files;
  return files.filter(({ firstRow, rowCount }) =>
    splitOfRow.subarray(firstRow, firstRow + rowCount).includes(0),
  );
}

/** The dataset's names for the columns that the file itself holds. */
export function ownNames({ origin, named }: Table, columns: Column[]): string[] {
  if (!origin) return columns.map(({ name }) => name);
  // A bare list has been named after its file.
  return !named && origin.names.length === 1
    ? columns.slice(0, 1).map(({ name }) => name)
    : origin.names;
}

/** The columns that came from elsewhere than the rows' files: a joined file, or folders' names. */
export function lackingColumns({ stack = [], columns, splitColumn }: Exportable): Column[] {
  const own = new Set(stack.flatMap((table) => ownNames(table, columns)));
  // Pictures that were found by a row's id are no column of the curator's.
  return columns.filter(
    (column) => !own.has(column.name) && column !== splitColumn && column.kind !== 'image',
  );
}

/** The part of the ascending `rows` from `start` up to `end`. */
export function rowsBetween(rows: Int32Array, start: number, end: number): Int32Array {
  const firstFrom = (row: number): number => {
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (rows[middle] < row) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return rows.subarray(firstFrom(start), firstFrom(end));
}
