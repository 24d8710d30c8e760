import type { ImageColumn, VectorColumn } from '../../formats/table.ts';
import { batchesOf, BATCH_VALUES, type Reporting } from '../files/chunks.ts';
import type { Exportable } from '../subset/exportable.ts';
import { EntryNames, type Entry } from '../writers/entries.ts';
import { classFolders } from './class-folders.ts';
import { metadataChunks, metadataName, type Placed } from './metadata.ts';
import { pngMaker } from './pixels.ts';
import { readPicture, type Picture } from './read-picture.ts';
import { Unreadable } from './unreadable.ts';

const PICTURES_AT_ONCE = 8;
/** Bytes. macOS allows 1,024 for the whole path. */
const LONGEST_PATH = 600;

const pictureName = /\.(a?png|jpe?g|jpe|jfif|gif|webp|tiff?|avif|hei[cf]|bmp|p[bgpn]m)$/i;

/** The rows' pictures, then a file of metadata. */
export async function* pictureEntries(
  source: Exportable,
  pictures: ImageColumn | VectorColumn,
  rows: Int32Array,
  report: Reporting,
): AsyncGenerator<Entry> {
  const { job, warnings } = report;
  const read =
    pictures.kind === 'image' ? (row: number) => readPicture(pictures, row) : pngMaker(pictures);
  const names = new EntryNames();
  const metadata = names.claim([metadataName(source)]);
  const unreadable = new Unreadable();
  const placed: Placed[] = [];
  const corrections = hasClasses(source) ? source.corrections : undefined;
  const pathOf = pictures.kind === 'image' ? classFolders(pictures, corrections) : () => null;

  for await (const batch of batchesOf(rows, job, () => BATCH_VALUES / PICTURES_AT_ONCE)) {
    const found = await Promise.all(
      batch.map((row) => read(row).catch((error) => unreadable.note(row, error))),
    );
    for (const [at, row] of batch.entries()) {
      const picture = found[at];
      if (!picture) continue;
      const name = names.claim(placeOf(source, row, pathOf(row), picture));
      placed.push([name, row]);
      yield { name, content: picture.bytes };
    }
  }
  warnings.push(...unreadable.warnings());
  yield { name: metadata, content: metadataChunks(source, placed, report), compressible: true };
}

/** Only a class can be a folder. */
function hasClasses({ task }: Exportable): boolean {
  return task === 'classification' || task === 'none';
}

/** The picture's own folders if its path stays below where it starts, else any class's. */
function placeOf(source: Exportable, row: number, path: string | null, picture: Picture): string[] {
  const parts = (path ?? '').split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  const own = parts.pop() ?? String(row).padStart(String(source.rowCount - 1).length, '0');
  const name = pictureName.test(own) ? own : `${own}.${picture.extension}`;
  const relative =
    path &&
    !/^([/\\]|[a-z]:|[a-z]+:\/)/i.test(path) &&
    !parts.includes('..') &&
    Buffer.byteLength(path) <= LONGEST_PATH;
  if (relative) return [...parts, name];
  if (!hasClasses(source)) return [name];
  const folder = source.className(row) ?? (source.labelColumn && 'unlabelled');
  return folder === undefined ? [name] : [folder, name];
}
