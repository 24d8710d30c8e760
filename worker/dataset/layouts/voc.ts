/** Pascal VOC: an XML file for each picture, in Annotations/ or beside it. */
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { counted } from '../../../protocol/words.ts';
import { linesOf } from '../../formats/boxes/small-text.ts';
import { parseVoc, type VocAnnotation } from '../../formats/boxes/voc.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { FolderFile } from '../sources/folder.ts';
import { splitCalled } from '../sources/splits.ts';
import type { AnnotatedPicture, LayoutOptions, VocSet } from './annotated.ts';
import { barePicture, byName, heldOutToo, leftOut, readEach, readText } from './files.ts';
import { splitOfPath } from './files.ts';
import { areVoc, named } from './signs.ts';
import { baseOf, folderOf, inside, isWithin, stemOf, type Tree } from './tree.ts';

/** Folders that say what their files are, and not which they are. */
const KIND = /^(ann|anno(t|tation)?s?|xmls?|labels?|(jpe?g|png)?_?images?|imgs?|jpe?gs?|data)$/i;
export const MASKS = /(^|\/)(Segmentation\w*|masks?|trimaps)\//i;
const LIST = /^(?:(.*)\/)?ImageSets\/(?:Main\/)?([^/]+)\.txt$|^(?:(.*)\/)?([^/]+)\.txt$/i;

interface Parsed {
  file: FolderFile;
  voc: VocAnnotation;
}

const withoutKinds = (name: string): string =>
  folderOf(name)
    .split('/')
    .filter((folder) => !KIND.test(folder))
    .join('/');

/** A file's own name counts before the `filename` in it, which goes stale when files are renamed. */
function pairs(annotations: Parsed[], pictures: FolderFile[]): Map<Parsed, FolderFile> {
  const places = [folderOf, withoutKinds, (name: string) => splitOfPath(name) ?? 'train'];
  const stems = [
    ({ file }: Parsed) => stemOf(file.name),
    ({ file }: Parsed) => stemOf(stemOf(file.name)),
    ({ voc }: Parsed) => stemOf(voc.filename.replaceAll('\\', '/')),
  ];
  const paired = new Map<Parsed, FolderFile>();
  for (const [stem, place] of stems.flatMap((own) => places.map((each) => [own, each] as const))) {
    if (paired.size === annotations.length) break;
    const keyOf = (name: string, own: string): string => `${place(name)}/${own.normalize()}`;
    const [taken, free] = [new Set(paired.values()), new Map<string, FolderFile[]>()];
    for (const picture of pictures.filter((each) => !taken.has(each))) {
      const key = keyOf(picture.name, stemOf(picture.name));
      if (!free.get(key)?.push(picture)) free.set(key, [picture]);
    }
    for (const annotation of annotations.filter((each) => !paired.has(each))) {
      const key = keyOf(annotation.file.name, stem(annotation));
      const found = free.get(key) ?? [];
      // Namesakes in different folders are different pictures, and either could be meant.
      if (!found[0] || folderOf(found[0].name) !== folderOf(found[found.length - 1].name)) continue;
      const isNamed = ({ name }: FolderFile): boolean => baseOf(name) === annotation.voc.filename;
      paired.set(annotation, found.find(isNamed) ?? found[0]);
      free.delete(key);
    }
  }
  return paired;
}

/** What a line of ImageSets names: a stem, perhaps in folders, with an extension or before a flag. */
export function listedStem(line: string): string {
  const name = baseOf(
    line
      .replace(/\s+-?\d+\s*$/, '')
      .trim()
      .replaceAll('\\', '/'),
  );
  return (isPictureName(name) || /\.xml$/i.test(name) ? stemOf(name) : name).normalize();
}

/** Finds the picture of a line, which some lists follow with a flag and some names with a number. */
export function lineFinder<Picture extends AnnotatedPicture>(
  pictures: Picture[],
): (line: string) => Picture[] {
  const byStem = new Map<string, Picture[]>();
  for (const picture of pictures) {
    const stem = stemOf((picture.annotation ?? picture).name).normalize();
    if (!byStem.get(stem)?.push(picture)) byStem.set(stem, [picture]);
  }
  return (line) => {
    const found = byStem.get(line.trim().normalize()) ?? byStem.get(listedStem(line)) ?? [];
    const folder = folderOf(line.trim().replaceAll('\\', '/'));
    const isThere = ({ name }: Picture): boolean => `/${folderOf(name)}`.endsWith(`/${folder}`);
    return found.length > 1 && found.some(isThere) ? found.filter(isThere) : found;
  };
}

/** The files that list splits, by the folder whose pictures they divide. */
export function splitLists(tree: Tree): Map<string, { file: FolderFile; word: string }[]> {
  const lists = new Map<string, { file: FolderFile; word: string }[]>();
  for (const file of tree.given) {
    const [, above, own, folder, loose] = LIST.exec(file.name) ?? [];
    const [root, word] = [above ?? folder ?? '', (own ?? loose ?? '').toLowerCase()];
    if (/(^|\/)ImageSets\//i.test(root) || !(word === 'trainval' || splitCalled(word))) continue;
    lists.set(root, [...(lists.get(root) ?? []), { file, word }]);
  }
  return lists;
}

/** In the order of the lists. trainval.txt is no split, but stands in for a missing train.txt. */
async function divided(set: VocSet, { encoding }: LayoutOptions): Promise<AnnotatedPicture[]> {
  const { tree, warnings } = set;
  let rest = set.pictures;
  const rows: AnnotatedPicture[][] = [];
  for (const [root, lists] of [...splitLists(tree)].sort(([a], [b]) => b.length - a.length)) {
    const own = rest.filter(({ name }) => isWithin(name, root));
    const [find, given, twice] = [lineFinder(own), new Map<AnnotatedPicture, Split>(), new Set()];
    const hasTrain = lists.some(({ word }) => splitCalled(word) === 'train');
    const splitOf = (word: string): Split | undefined =>
      word === 'trainval' && !hasTrain ? 'train' : splitCalled(word);
    let listsTraining = false;
    for (const split of splits.toReversed()) {
      for (const { file, word } of lists.filter((list) => splitOf(list.word) === split)) {
        const lines = linesOf((await readText(tree, file, encoding)).text).filter((line) =>
          line.trim(),
        );
        const unknown = lines.filter((line) => find(line).length === 0);
        if (unknown.length > 0) {
          warnings.push(
            `${tree.describe(file)}: ${counted(unknown.length, 'line names', 'lines name')} no picture and no annotation, such as ${listedStem(unknown[0])}.`,
          );
        }
        listsTraining ||= split === 'train' && unknown.length < lines.length;
        for (const picture of lines.flatMap(find)) {
          if (!given.has(picture)) given.set(picture, split);
          else if (split === 'train' && word !== 'trainval' && given.get(picture) !== split)
            twice.add(picture);
        }
      }
    }
    // A set that lies in a folder called test is that split, whatever its own lists say.
    for (const [picture, split] of given) picture.split = splitOfPath(`${root}/`) ?? split;
    const unlisted = new Set(listsTraining ? own.filter((picture) => !given.has(picture)) : []);
    const isIn = (picture: AnnotatedPicture): boolean =>
      given.has(picture) || unlisted.has(picture);
    warnings.push(
      ...heldOutToo(
        tree,
        own.filter((picture) => twice.has(picture)),
      ),
    );
    warnings.push(...leftOut(tree, [...unlisted], 'which no split lists'));
    rows.push([...given.keys()]);
    rest = rest.filter((picture) => !isIn(picture));
  }
  return rows.flat().concat(rest);
}

export async function readVoc(tree: Tree, options: LayoutOptions): Promise<VocSet | undefined> {
  const { job, encoding } = options;
  const files = tree.given.filter(({ name }) => isPictureName(name) && !MASKS.test(name));
  const stems = new Set(files.map(({ name }) => stemOf(name)));
  const xml = named(tree.given, /\.xml$/i).sort(byName);
  // A settings file may lie anywhere, but not among annotations and not under a picture's name.
  const folders = new Set<string>();
  for (const folder of new Set(xml.map(({ name }) => folderOf(name))))
    if (await areVoc(named(tree.listing(folder)?.files ?? [], /\.xml$/i))) folders.add(folder);
  const candidates = xml.filter(({ name }) => folders.has(folderOf(name)));
  const read = await readEach('Reading annotations', candidates, job, async (file) => {
    const { text } = await readText(tree, file, encoding);
    const isOther = !stems.has(stemOf(file.name)) && !/<annotation[\s>]/i.test(text);
    return isOther ? [] : [{ file, voc: parseVoc(tree.describe(file), text) }];
  });
  const annotations = read.flat();
  if (annotations.length === 0) return undefined;

  const paired = pairs(annotations, files.sort(byName));
  const annotated = annotations.map((parsed): AnnotatedPicture => {
    const [file, { width, height, objects, filename }] = [paired.get(parsed), parsed.voc];
    const extension = (isPictureName(filename) && /\.\w+$/.exec(filename)?.[0]) || '.jpg';
    const expected = inside(folderOf(parsed.file.name), stemOf(parsed.file.name) + extension);
    const name = file?.name ?? expected.replace(/(?<=^|\/)Annotations\//, 'JPEGImages/');
    const [classes, edges] = [
      objects.map((each) => each.name),
      objects.flatMap((each) => each.edges),
    ];
    const split = splitOfPath(name) ?? splitOfPath(parsed.file.name) ?? 'train';
    return { name, file, split, annotation: parsed.file, width, height, classes, edges };
  });
  const taken = new Set(paired.values());
  const places = new Set(Array.from(taken, ({ name }) => folderOf(name)));
  const belongs = ({ name }: FolderFile): boolean =>
    places.has(folderOf(name)) || splitOfPath(name) !== undefined;
  const others = files.filter((file) => !taken.has(file));
  const bare = others
    .filter(belongs)
    .map((file) => barePicture(file, splitOfPath(file.name) ?? 'train'));
  const set: VocSet = {
    layout: 'voc',
    tree,
    pictures: annotated.concat(bare).sort(byName),
    classNames: [],
    isDeclared: tree.folders().some((folder) => /^(JPEGImages|ImageSets)$/i.test(baseOf(folder))),
    warnings: leftOut(
      tree,
      others.filter((file) => !belongs(file)),
      'in folders with no annotations',
    ),
  };
  const pictures = await divided(set, options);
  const classNames = [...new Set(pictures.flatMap(({ classes }) => classes ?? []))].sort();
  return { ...set, pictures, classNames };
}
