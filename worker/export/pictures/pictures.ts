import type { ImageColumn, VectorColumn } from '../../formats/table.ts';
import { batchesOf, BATCH_VALUES, type Reporting } from '../files/chunks.ts';
import type { Corrections, Exportable } from '../subset/exportable.ts';
import { csvOfCells, isFormula } from '../writers/csv.ts';
import { EntryNames, type Entry } from '../writers/entries.ts';
import { textAt } from '../writers/values.ts';
import { classFolders } from './class-folders.ts';
import { pngMaker } from './pixels.ts';
import { readPicture, type Picture } from './read-picture.ts';
import { Unreadable } from './unreadable.ts';

const PICTURES_AT_ONCE = 8;
const LINES_AT_ONCE = 4096;
/** Bytes. macOS allows 1,024 for the whole path. */
const LONGEST_PATH = 600;

const pictureName = /\.(a?png|jpe?g|jpe|jfif|gif|webp|tiff?|avif|hei[cf]|bmp|p[bgpn]m)$/i;

/** The rows' pictures, then a `metadata.csv` that ties each to its source row and its label. */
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
  const metadata = names.claim(['metadata.csv']);
  const unreadable = new Unreadable();
  const lines: string[][] = [];
  const { corrections } = source;
  const pathOf = pictures.kind === 'image' ? classFolders(pictures, corrections) : () => null;

  for await (const batch of batchesOf(rows, job, () => BATCH_VALUES / PICTURES_AT_ONCE)) {
    const found = await Promise.all(
      batch.map((row) => read(row).catch((error) => unreadable.note(row, error))),
    );
    for (const [at, row] of batch.entries()) {
      const picture = found[at];
      if (!picture) continue;
      const name = names.claim(placeOf(source, row, pathOf(row), picture));
      // An apostrophe would keep "=a.png" from running as well, but it would name no file.
      lines.push([
        isFormula(name) ? `./${name}` : name,
        String(row),
        source.className(row) ?? '',
        ...historyOf(corrections, row),
      ]);
      yield { name, content: picture.bytes };
    }
  }
  warnings.push(...unreadable.warnings());
  const history = corrections?.history ? ['original_label', 'label_origin'] : [];
  const content = csvOfCells(['file_name', 'index', 'label', ...history], inBatches(lines), report);
  yield { name: metadata, content, compressible: true };
}

function historyOf(corrections: Corrections | undefined, row: number): string[] {
  if (!corrections?.history) return [];
  const [{ before }, { origin }] = [corrections, corrections.history];
  return [before.classNames[before.ofRow[row]] ?? '', textAt(origin, row) ?? ''];
}

/** The picture's own folders if its path stays below where it starts, else its class. */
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
  const folder = source.className(row) ?? (source.labelColumn && 'unlabelled');
  return folder === undefined ? [name] : [folder, name];
}

async function* inBatches(lines: string[][]): AsyncGenerator<string[][]> {
  for (let at = 0; at < lines.length; at += LINES_AT_ONCE) {
    yield lines.slice(at, at + LINES_AT_ONCE);
  }
}
