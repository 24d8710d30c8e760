/** A detection dataset's subset, in the layout of its source and cut from its own files. */
import { lstat } from 'node:fs/promises';
import { layoutTitles, type BoxLayout } from '../../../protocol/dataset/boxes.ts';
import { parseNames } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { ExportChoice } from '../../../protocol/exports.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import type { Annotated, AnnotatedPicture } from '../../dataset/layouts/annotated.ts';
import { named } from '../../dataset/layouts/signs.ts';
import { folderOf } from '../../dataset/layouts/tree.ts';
import type { ImageColumn } from '../../formats/table.ts';
import { batchesOf, BATCH_VALUES, type Reporting } from '../files/chunks.ts';
import { readPicture } from '../pictures/read-picture.ts';
import { Unreadable } from '../pictures/unreadable.ts';
import { RECIPE_FILE, recipeBytes } from '../recipe.ts';
import type { Exportable } from '../subset/exportable.ts';
import type { Entry } from '../writers/entries.ts';
import { changedClasses } from './classes.ts';
import { cocoEntries } from './coco.ts';
import type { Cut, SetCut } from './cut.ts';
import { vocEntries } from './voc.ts';
import { yoloEntries } from './yolo.ts';

const PICTURES_AT_ONCE = 8;
const PAPERS = /^(readme|licen[cs]e|copying|citation)\b|\.pbtxt$/i;

const writers = { coco: cocoEntries, voc: vocEntries, yolo: yoloEntries } as Record<
  BoxLayout,
  (cut: Cut) => AsyncGenerator<Entry>
>;

/** Adds to `written` each picture that could be read. One that could not is left out with its boxes. */
async function* pictureFiles(
  pictures: ImageColumn,
  rows: Int32Array,
  written: Set<number>,
  { job, warnings }: Reporting,
): AsyncGenerator<Entry> {
  const unreadable = new Unreadable();
  for await (const batch of batchesOf(rows, job, () => BATCH_VALUES / PICTURES_AT_ONCE)) {
    const found = await Promise.all(
      batch.map((row) => readPicture(pictures, row).catch((error) => unreadable.note(row, error))),
    );
    for (const [at, picture] of found.entries()) {
      if (!picture) continue;
      written.add(batch[at]);
      yield { name: pictures.values[batch[at]] as string, content: picture.bytes };
    }
  }
  warnings.push(...unreadable.warnings());
}

/** The licence and the notes at the top of the source. A link there could lead to any private file. */
async function* papersOf({ set: { tree }, placeOf }: SetCut): AsyncGenerator<Entry> {
  const isAtTop = ({ name }: { name: string }): boolean => folderOf(name) === '';
  for (const file of named(tree.given, PAPERS).filter(isAtTop)) {
    if (file.path && !(await lstat(file.path).catch(() => undefined))?.isFile()) continue;
    yield { name: placeOf(file.name), content: await file.read(), compressible: true };
  }
}

async function* allEntries(
  source: Omit<Exportable, 'scores' | 'recipe'> & Partial<Exportable>,
  { sets, pictures, encoding }: Annotated,
  { side, labelHistory }: Pick<ExportChoice, 'side' | 'labelHistory'>,
  report: Reporting,
): AsyncGenerator<Entry> {
  const { splitOfRow, rowCount, isDiscarded } = source;
  const [{ layout }, chosen] = [sets[0].set, new Set(source[side])];
  if (chosen.size === 0)
    throw new InputError(`No row is ${side}, so the dataset would have no training split.`);
  if (labelHistory && source.corrections)
    report.warnings.push(
      `${layoutTitles[layout]} has no place for the original labels. The whole table has.`,
    );
  const rows = rowsWhere(positions(rowCount), (row) =>
    splitOfRow?.[row] ? !isDiscarded?.(row) : chosen.has(row),
  );
  const written = new Set<number>();
  yield* pictureFiles(
    source.columns.find(({ kind }) => kind === 'image') as ImageColumn,
    rows,
    written,
    report,
  );

  const now = pictures.map(({ classes }, row) => {
    const edited = source.corrections && parseNames(source.className(row) ?? '');
    return edited?.length === classes?.length ? (edited ?? []) : (classes ?? []);
  });
  const kept = new Map(Array.from(written, (row) => [pictures[row], now[row]]));
  const entryOf = (picture: AnnotatedPicture): [AnnotatedPicture, (string | null)[]][] =>
    kept.has(picture) ? [[picture, kept.get(picture) ?? []]] : [];
  const cuts = sets.map((placed) => ({
    ...placed,
    kept: new Map(placed.set.pictures.flatMap(entryOf)),
  }));
  const known = [...new Set(sets.flatMap(({ set }) => set.classNames))];
  yield* writers[layout]({
    ...report,
    ...changedClasses(pictures, now, known),
    sets: cuts,
    encoding,
  });
  for (const cut of cuts) yield* papersOf(cut);
  if (source.recipe)
    yield { name: RECIPE_FILE, content: recipeBytes(await source.recipe()), compressible: true };
}

/**
 * The chosen training pictures and the held-out splits, but for the pictures that the curator dropped.
 * Names come from listings of the source and never from what its files say, so they stay inside.
 */
export async function* layoutEntries(
  ...request: Parameters<typeof allEntries>
): AsyncGenerator<Entry> {
  const names = new Set<string>();
  for await (const entry of allEntries(...request)) {
    // Two annotation files may name one picture, and two pictures share one label file.
    if (!names.has(entry.name)) yield entry;
    names.add(entry.name);
  }
}
