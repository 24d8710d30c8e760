import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, posix, resolve, sep } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Column, Table } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { ID_NAME, PICTURE_NAME, plainName } from '../roles/column-names.ts';
import { fileOnDisk, type FolderFile } from '../sources/folder.ts';
import { uploadFolderOf } from '../sources/upload-folder.ts';
import { imageColumn, isPictureName } from './picture-folder.ts';

const SAMPLED_ROWS = 50;
const USUAL_FOLDERS = ['', 'images', 'img', 'imgs', 'pictures'];

interface Found extends FolderFile {
  /** Where it really lies, if that is outside the table's folder. */
  elsewhere?: string;
}

/** Finds the picture that a cell names. */
export type Finder = (cell: string) => Found | undefined;

function tidyPath(cell: string): string {
  return posix.normalize(cell.trim().replaceAll('\\', '/')).normalize();
}

/** Every tail of a path, the longest first: a/b/c, b/c, c. */
export function tailsOf(path: string): string[] {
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

/** With every link followed. Undefined if nothing is there. */
function realPath(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  try {
    return realpathSync.native(path);
  } catch {
    // Some virtual drives of Windows cannot say.
    return path;
  }
}

/**
 * Looks on disk: from the table's folder, its usual picture folders, and the working folder. An
 * uploaded table has no place on this disk, so it may name only what came with it.
 */
export function besideTable(tablePath: string): Finder[] {
  const folder = dirname(resolve(tablePath));
  const upload = uploadFolderOf(resolve(tablePath));
  const home = join(realPath(upload ?? folder) ?? folder, sep);
  const bases = [...USUAL_FOLDERS.map((usual) => join(folder, usual)), resolve()];
  return bases.map((base) => (cell) => {
    // A path that begins with two slashes would send Windows out to the network.
    if (!isPictureName(cell) || /^[/\\]{2}/.test(cell.trim())) return undefined;
    const name = tidyPath(cell);
    const path = resolve(base, name);
    const real = realPath(path);
    if (!real) return undefined;
    if (real.startsWith(home)) return fileOnDisk(path, name);
    return upload ? undefined : { ...fileOnDisk(path, name), elsewhere: real };
  });
}

/** A table from a stranger could name the curator's own pictures, for an export to carry off. */
function strayWarnings({ file }: Table, found: (Found | undefined)[]): string[] {
  const strays = found.flatMap((picture) => picture?.elsewhere ?? []);
  if (strays.length === 0) return [];
  return [
    `${file} names ${counted(strays.length, 'picture')} outside its own folder, such as ${strays[0]}. If the table is not yours, look at its pictures before you pass an export on.`,
  ];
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
    const found = named.map((cell) => (cell ? find(cell) : undefined));
    const pictures = imageColumn(column.name, found, missing);
    pictures.values = pictures.values.map((path, row) => path ?? (named[row] || null));
    // An id that happens to name the files is still an id.
    const taken = table.columns.some(({ name }) => name === 'image');
    const replacement = arePaths
      ? [pictures]
      : [column, { ...pictures, name: taken ? `${column.name} (picture)` : 'image' }];
    return {
      ...table,
      columns: table.columns.flatMap((each) => (each === column ? replacement : each)),
      warnings: [...table.warnings, ...strayWarnings(table, found)],
    };
  }
  return { ...table, warnings };
}
