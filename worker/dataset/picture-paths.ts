import { existsSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import type { Column, Table } from '../formats/table.ts';
import { cellText } from './cells.ts';
import { ID_NAME, PICTURE_NAME, plainName } from './column-names.ts';
import { fileOnDisk, type FolderFile } from './folder.ts';
import { imageColumn, isPictureName } from './picture-folder.ts';

const SAMPLED_ROWS = 50;
const USUAL_FOLDERS = ['', 'images', 'img', 'imgs', 'pictures'];

/** Finds the picture that a cell names. */
export type Finder = (cell: string) => FolderFile | undefined;

function tidyPath(cell: string): string {
  return posix.normalize(cell.trim().replaceAll('\\', '/')).normalize();
}

/** Every tail of a path, the longest first: a/b/c, b/c, c. */
function tailsOf(path: string): string[] {
  return path.split('/').map((_, at, parts) => parts.slice(at).join('/'));
}

/** Looks among the given pictures, by any tail of the path that only one of them has. */
export function amongFiles(files: FolderFile[]): (tableFolder: string) => Finder {
  let byTail: Map<string, FolderFile | null> | undefined;
  const index = (): Map<string, FolderFile | null> => {
    const tails = new Map<string, FolderFile | null>();
    for (const file of files) {
      const name = file.name.normalize();
      for (const tail of [name, name.replace(/\.\w+$/, '')].flatMap(tailsOf))
        tails.set(tail, tails.has(tail) ? null : file);
    }
    for (const file of files) tails.set(file.name.normalize(), file);
    return tails;
  };
  return (tableFolder) => (cell) => {
    const [path, known] = [tidyPath(cell), (byTail ??= index())];
    for (const tail of [posix.join(tableFolder, path), ...tailsOf(path)]) {
      if (known.has(tail)) return known.get(tail) ?? undefined;
    }
    return undefined;
  };
}

/** Looks on disk: from the table's folder, its usual picture folders, and the working folder. */
export function besideTable(tablePath: string): Finder[] {
  const bases = [...USUAL_FOLDERS.map((folder) => resolve(dirname(tablePath), folder)), resolve()];
  return bases.map((base) => (cell) => {
    // A path that begins with two slashes would send Windows out to the network.
    if (!isPictureName(cell) || /^[/\\]{2}/.test(cell.trim())) return undefined;
    const path = resolve(base, tidyPath(cell));
    return existsSync(path) ? fileOnDisk(path, tidyPath(cell)) : undefined;
  });
}

function sampledCells(column: Column, rowCount: number): string[] {
  const count = Math.min(SAMPLED_ROWS, rowCount);
  return Array.from({ length: count }, (_, at) =>
    cellText(column, Math.floor((at * rowCount) / count)),
  ).filter(Boolean);
}

/** The table, with the column that names pictures turned into those pictures. */
export function withPictures(table: Table, finders: Finder[]): Table {
  const warnings = [...table.warnings];
  for (const column of table.columns) {
    if (column.kind === 'vector' || column.kind === 'image') continue;
    const arePaths =
      column.kind === 'text' && sampledCells(column, table.rowCount).some(isPictureName);
    if (!arePaths && !PICTURE_NAME.test(plainName(column)) && !ID_NAME.test(plainName(column)))
      continue;

    const cells = sampledCells(column, table.rowCount);
    const hits = finders.map((finder) => cells.filter((cell) => finder(cell)).length);
    const most = Math.max(0, ...hits);
    if (most === 0 || (!arePaths && most < cells.length / 2)) {
      if (arePaths && cells.every(isPictureName)) {
        warnings.push(
          `${table.file}: the pictures named in ${column.name}, such as ${cells[0]}, were not found. Open their folder together with the table.`,
        );
      }
      continue;
    }
    const find = finders[hits.indexOf(most)];
    const named = Array.from({ length: table.rowCount }, (_, row) => cellText(column, row));
    const missing = (row: number): Error =>
      new InputError(named[row] ? 'there is no such file' : 'the row names no picture');
    const pictures = imageColumn(
      column.name,
      named.map((cell) => (cell ? find(cell) : undefined)),
      missing,
    );
    pictures.values = pictures.values.map((path, row) => path ?? (named[row] || null));
    // An id that happens to name the files is still an id.
    const taken = table.columns.some(({ name }) => name === 'image');
    const replacement = arePaths
      ? [pictures]
      : [column, { ...pictures, name: taken ? `${column.name} (picture)` : 'image' }];
    return {
      ...table,
      columns: table.columns.flatMap((each) => (each === column ? replacement : each)),
    };
  }
  return { ...table, warnings };
}
