import type { Split } from '../../../protocol/dataset/dataset.ts';
import { counted } from '../../../protocol/words.ts';
import type { Column, ImageColumn, Table } from '../../formats/table.ts';
import type { Folder, FolderFile } from '../sources/folder.ts';
import { partitionOf } from '../sources/partitions.ts';
import { splitCalled } from '../sources/splits.ts';

const TORCHVISION_PICTURE = /\.(jpe?g|png|ppm|bmp|pgm|tiff?|webp)$/i;
const OTHER_PICTURE = /\.(gif|avif|jfif)$/i;

export function isPictureName(name: string): boolean {
  return TORCHVISION_PICTURE.test(name) || OTHER_PICTURE.test(name);
}

export function imageColumn(
  name: string,
  files: (FolderFile | undefined)[],
  missing: (row: number) => Error,
): ImageColumn {
  return {
    kind: 'image',
    name,
    values: files.map((file) => file?.name ?? null),
    read: (row) => files[row]?.read() ?? Promise.reject(missing(row)),
    stamp: async (row) => files[row]?.stamp() ?? '',
  };
}

/** Python compares strings by code point, which is the order of their UTF-8 bytes. */
function pythonOrder<Item>(items: Item[], keyOf: (item: Item) => string[]): Item[] {
  const keyed = items.map((item) => ({ item, key: Buffer.from(keyOf(item).join('\0')) }));
  return keyed.sort((a, b) => Buffer.compare(a.key, b.key)).map(({ item }) => item);
}

interface Placed {
  file: FolderFile;
  /** The folders above the file, from the top that counts. */
  folders: string[];
}

/** A folder called label=cat or split=train is the folder cat or train. */
function withoutKey(folder: string): string {
  const [[key, value] = ['', null]] = partitionOf(folder);
  return (/^(label|class|category|split)$/i.test(key) && value) || folder;
}

/** Steps into a folder that is the only one, such as images/, until there is a choice. */
function unwrapped(pictures: Placed[]): Placed[] {
  const top = pictures[0].folders[0];
  const isOnly = top !== undefined && pictures.every(({ folders }) => folders[0] === top);
  // A lone folder that holds the pictures itself is a class, unless its name says otherwise.
  const wraps =
    isOnly &&
    (pictures.every(({ folders }) => folders.length > 1) ||
      splitCalled(top) ||
      /image|img|pic|photo|data|file/i.test(top));
  return wraps
    ? unwrapped(pictures.map(({ file, folders }) => ({ file, folders: folders.slice(1) })))
    : pictures;
}

function tableOf(name: string, all: Placed[]): Table {
  const warnings: string[] = [];
  const inClass = ({ folders }: Placed): boolean => folders.length > 0;
  const hasClasses = all.some(inClass);
  // What ImageFolder would not list goes last, so that every other row has ImageFolder's index.
  const isListed = (each: Placed): boolean =>
    !hasClasses || (inClass(each) && TORCHVISION_PICTURE.test(each.file.name));
  const pictures = pythonOrder(all, (each) => [
    isListed(each) ? '0' : '1',
    each.folders[0] ?? '',
    each.folders.join('/'),
    each.file.name,
  ]);
  const unlisted = pictures.filter((each) => !isListed(each));
  if (unlisted.length > 0 && unlisted.length < pictures.length) {
    warnings.push(
      `${name}: torchvision's ImageFolder would pass over ${counted(unlisted.length, 'picture')}, such as ${unlisted[0].file.name}. They are numbered after all others.`,
    );
  }
  const files = pictures.map(({ file }) => file);
  const columns: Column[] = [imageColumn('image', files, () => new Error('Every row has a file.'))];
  if (hasClasses)
    columns.push({
      kind: 'text',
      name: 'label',
      values: pictures.map(({ folders }) => folders[0] ?? null),
    });
  return { file: name, rowCount: pictures.length, columns, named: true, warnings };
}

/** A folder's pictures in the order of torchvision's ImageFolder: a table, or one for each split. */
export function pictureTables({
  name,
  files,
}: Folder): { table: Table; split: Split | undefined }[] {
  const found = files.filter((file) => isPictureName(file.name));
  if (found.length === 0) return [];
  const pictures = unwrapped(
    found.map((file) => ({ file, folders: file.name.split('/').slice(0, -1).map(withoutKey) })),
  );
  const tops = [...new Set(pictures.map(({ folders }) => folders[0] ?? ''))].sort();
  if (!tops.some((top) => splitCalled(top) === 'train'))
    return [{ table: tableOf(name, pictures), split: undefined }];

  const tables = tops.filter(splitCalled).map((top) => {
    const own = pictures.filter(({ folders }) => folders[0] === top);
    return { table: tableOf(`${name}/${top}`, unwrapped(own)), split: splitCalled(top) };
  });
  const outside = pictures.filter(({ folders }) => !splitCalled(folders[0] ?? ''));
  if (outside.length > 0) {
    tables[0].table.warnings.push(
      `${name}: ${counted(outside.length, 'picture')} outside the train, validation and test folders, such as ${outside[0].file.name}, left out.`,
    );
  }
  return tables;
}
