import { join } from 'node:path';
import { besideTable } from '../../dataset/pictures/picture-paths.ts';
import type { ImageColumn } from '../../formats/table.ts';
import type { Exportable } from '../subset/exportable.ts';

/** Enough that a few missing files do not hide the others. */
const PROBED_ROWS = 16;

/** The picture columns whose paths lead to no file: their pictures lie in a table or a zip. */
export function columnsWithoutFiles({
  columns,
  sourcePaths,
}: Pick<Exportable, 'columns' | 'sourcePaths'>): ImageColumn[] {
  // A source may be a folder, whose paths start where those of a table inside it would.
  const finders = sourcePaths.flatMap((path) => [path, join(path, 'table')]).flatMap(besideTable);
  return columns
    .filter((column) => column.kind === 'image')
    .filter(({ values }) => {
      const stride = Math.ceil(values.length / PROBED_ROWS);
      return !values.some(
        (path, row) => row % stride === 0 && path !== null && finders.some((find) => find(path)),
      );
    });
}
