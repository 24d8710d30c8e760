/** Copies the XML files, changed only in the objects that were edited, and cuts the lists of splits. */
import type { AnnotatedPicture, VocSet } from '../../dataset/layouts/annotated.ts';
import { namesIn, readText } from '../../dataset/layouts/files.ts';
import { named, NAMES_FILE, thoseThat } from '../../dataset/layouts/signs.ts';
import { baseOf, isWithin, stemOf } from '../../dataset/layouts/tree.ts';
import { lineFinder, splitLists } from '../../dataset/layouts/voc-lists.ts';
import { MASKS } from '../../dataset/layouts/voc.ts';
import { isPictureName } from '../../dataset/pictures/picture-folder.ts';
import type { FolderFile } from '../../dataset/sources/folder.ts';
import { linesOf } from '../../formats/boxes/lines.ts';
import { encodeText } from '../../formats/boxes/small-text.ts';
import { editVoc, parseVoc } from '../../formats/boxes/voc.ts';
import { pictureHeader } from '../../formats/picture-header.ts';
import type { Entry } from '../writers/entries.ts';
import { requireSame, type Cut, type SetCut } from './cut.ts';
import { namesFiles } from './names-files.ts';

const IN_IMAGE_SETS = /^(?:(.*)\/)?ImageSets\/.*\.txt$/i;
/** A line of a class's own list says whether the picture shows that class. */
const FLAGGED_LINE = /\s-?[01]\s*$/;

async function* annotationEntries(
  { set, kept, placeOf }: SetCut<VocSet>,
  { job, encoding }: Cut,
): AsyncGenerator<Entry> {
  for (const [picture, names] of kept) {
    const file = picture.annotation;
    if (!file) continue;
    job.throwIfCancelled();
    const read = await readText(set.tree, file, encoding);
    const { objects } = parseVoc(set.tree.describe(file), read.text);
    requireSame(
      set,
      picture,
      objects.map(({ name }) => name),
      objects.flatMap(({ edges }) => edges),
    );
    const text = editVoc(read.text, objects, names, /^utf/i.test(read.encoding));
    const content = text === read.text ? read.bytes : encodeText({ ...read, text });
    yield { name: placeOf(file.name), content, compressible: true };
  }
}

async function* listEntries(
  { set, kept, placeOf }: SetCut<VocSet>,
  cut: Cut,
): AsyncGenerator<Entry> {
  const { tree, pictures } = set;
  const roots = new Map(
    [...splitLists(tree)].flatMap(([root, lists]) =>
      lists.map(({ file }) => [file, root] as const),
    ),
  );
  const finders = new Map<string, (line: string) => AnnotatedPicture[]>();
  const isEdited = [...kept].some(([{ classes }, names]) =>
    names.some((name, at) => name !== classes?.[at]),
  );
  for (const file of tree.given) {
    const place = IN_IMAGE_SETS.exec(file.name);
    const root = place ? (place[1] ?? '') : roots.get(file);
    if (root === undefined) continue;
    const find =
      finders.get(root) ?? lineFinder(pictures.filter(({ name }) => isWithin(name, root)));
    finders.set(root, find);
    const read = await readText(tree, file, cut.encoding);
    const lines = linesOf(read.text).filter((line) => find(line).some((each) => kept.has(each)));
    if (isEdited && /_/.test(baseOf(file.name)) && lines.some((line) => FLAGGED_LINE.test(line)))
      cut.warnings.push(
        "The classes' own lists in ImageSets still tell of the labels before your edits.",
      );
    yield {
      name: placeOf(file.name),
      content: encodeText({ ...read, text: lines.join('') }),
      compressible: true,
    };
  }
}

async function* maskEntries({ set, kept, placeOf }: SetCut<VocSet>): AsyncGenerator<Entry> {
  const stems = new Set(Array.from(kept.keys(), ({ name }) => stemOf(name)));
  for (const file of set.tree.given) {
    if (!MASKS.test(file.name) || !isPictureName(file.name) || !stems.has(stemOf(file.name)))
      continue;
    const content = await file.read().catch(() => undefined);
    if (content && (await pictureHeader(content))) yield { name: placeOf(file.name), content };
  }
}

/** Such as labels.txt, which training scripts take their classes from. */
function listsOfClasses(
  { set: { tree, classNames } }: SetCut<VocSet>,
  { encoding }: Cut,
): Promise<FolderFile[]> {
  return thoseThat(named(tree.given, NAMES_FILE), async (file) =>
    (await namesIn(tree, file, encoding)).some((name) => classNames.includes(name)),
  );
}

export async function* vocEntries(cut: Cut<VocSet>): AsyncGenerator<Entry> {
  for (const own of cut.sets) {
    yield* annotationEntries(own, cut);
    yield* listEntries(own, cut);
    yield* maskEntries(own);
    const now = (names: string[]): string[] => [
      ...names.map((name) => cut.renamed.get(name) ?? name),
      ...cut.added.filter((name) => !names.includes(name)),
    ];
    yield* namesFiles(own, await listsOfClasses(own, cut), now, cut);
  }
}
