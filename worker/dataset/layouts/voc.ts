/** Pascal VOC: an XML file for each picture, in Annotations/ or beside it. */
import { parseVoc, type VocAnnotation } from '../../formats/boxes/voc.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { FolderFile } from '../sources/folder.ts';
import type { AnnotatedPicture, LayoutOptions, VocSet } from './annotated.ts';
import { barePicture, byName, leftOut, readEach, readText, splitOfPath } from './files.ts';
import { areVoc, named } from './signs.ts';
import { baseOf, folderOf, inside, stemOf, type Tree } from './tree.ts';
import { divided } from './voc-lists.ts';

/** Folders that say what their files are, and not which they are. */
const KIND = /^(ann|anno(t|tation)?s?|xmls?|labels?|(jpe?g|png)?_?images?|imgs?|jpe?gs?|data)$/i;
export const MASKS = /(^|\/)(Segmentation\w*|masks?|trimaps)\//i;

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
