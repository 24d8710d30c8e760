/** COCO: a JSON file for each split, which names its pictures. */
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { counted, listed } from '../../../protocol/words.ts';
import { readCoco, type Coco } from '../../formats/boxes/coco.ts';
import { surveyText } from '../../formats/text-survey.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { FolderFile } from '../sources/folder.ts';
import { splitNamed } from '../sources/splits.ts';
import type { AnnotatedPicture, CocoFile, CocoSet, LayoutOptions } from './annotated.ts';
import { findPictures } from './coco-pictures.ts';
import { byName, leftOut, splitOfPath } from './files.ts';
import { cocoFilesAmong, named } from './signs.ts';
import { baseOf, folderOf, type Tree } from './tree.ts';

interface Read extends CocoFile {
  coco: Coco;
  pictures: AnnotatedPicture[];
}

/** Those that the curator named. COCO's own download has keypoints and more for the same pictures. */
async function cocoFilesIn({ given, singled }: Tree): Promise<FolderFile[]> {
  const chosen = await cocoFilesAmong(singled);
  const files = chosen.length > 0 ? chosen : await cocoFilesAmong(given);
  const others = named(files, /^(captions|panoptic|stuff|person_keypoints)|^image_info.*-dev/i);
  const hasInstances = named(files, /instances/i).length > 0;
  return files.filter((file) => !hasInstances || !others.includes(file)).sort(byName);
}

function splitOfFile({ name }: FolderFile): Split | undefined {
  return splitOfPath(name) ?? splitNamed(baseOf(name).replace(/mini(?=val|train)/i, ''));
}

function picturesOf(
  tree: Tree,
  file: FolderFile,
  { images, categories, hasAnnotations }: Coco,
  taken: Set<FolderFile | undefined>,
): AnnotatedPicture[] {
  const names = new Map(categories.map(({ id, name }) => [id, name]));
  const split = splitOfFile(file);
  const found = findPictures(
    tree,
    { file, split, taken },
    images.map(({ fileName }) => fileName),
  );
  return images.map(({ id, width, height, categoryIds, edges, annotations, crowds }, image) => ({
    ...found[image],
    split: split ?? splitOfPath(found[image].name) ?? 'train',
    annotation: file,
    width,
    height,
    classes: hasAnnotations ? categoryIds.map((category) => names.get(category) ?? category) : null,
    edges,
    coco: { id, image, annotations, crowds },
  }));
}

function doubtsOf(tree: Tree, { file, text, coco }: Read): string[] {
  const known = new Set(coco.categories.map(({ id }) => id));
  const unknown = new Set(
    coco.images.flatMap(({ categoryIds }) => categoryIds.filter((id) => !known.has(id))),
  );
  const strays = [...coco.orphans.values()].reduce((sum, own) => sum + own.annotations.length, 0);
  const doubts = [
    unknown.size > 0 &&
      `boxes have category ids that it does not list, which name their classes: ${listed([...unknown])}.`,
    strays > 0 &&
      `left out ${counted(strays, 'annotation')} of pictures that it does not list, such as image_id ${[...coco.orphans.keys()][0]}.`,
  ];
  return text.warnings.concat(
    doubts.flatMap((doubt) => (doubt ? `${tree.describe(file)}: ${doubt}` : [])),
  );
}

/** Why a file adds nothing to the others, if it does not. */
function passedOver(own: Read, kept: Read[], all: Read[]): string | undefined {
  const found = ({ pictures }: Read): FolderFile[] => pictures.flatMap(({ file }) => file ?? []);
  if (found(own).length === 0 && all.some((other) => found(other).length > 0))
    return 'none of its pictures is there';
  const split = splitOfFile(own.file);
  const rivals = kept.filter(({ file }) => !split || splitOfFile(file) === split);
  const named = new Set(rivals.flatMap(found));
  return named.size > 0 && found(own).every((file) => named.has(file))
    ? `its pictures are those of ${listed(rivals.map(({ file }) => baseOf(file.name)))}`
    : undefined;
}

export async function readCocoSet(
  tree: Tree,
  options: LayoutOptions,
): Promise<CocoSet | undefined> {
  // Those that name a split go first, so that a file of all pictures gives way to them.
  const rank = (file: FolderFile): number => splits.indexOf(splitOfFile(file) as Split) >>> 0;
  const [all, taken] = [[] as Read[], new Set<FolderFile | undefined>()];
  for (const file of (await cocoFilesIn(tree)).sort((a, b) => rank(a) - rank(b))) {
    const [stamp, source] = [await file.stamp(), await file.source()];
    const text = await surveyText({ ...source, file: tree.describe(file) }, options);
    const coco = await readCoco(text, options.job);
    if (!coco) continue;
    const pictures = picturesOf(tree, file, coco, taken);
    for (const picture of pictures) taken.add(picture.file);
    all.push({ file, text, stamp, categories: coco.categories, coco, pictures });
  }
  if (all.length === 0) return undefined;

  const [kept, warnings] = [[] as Read[], [] as string[]];
  for (const own of all) {
    const why = passedOver(own, kept, all);
    if (why) warnings.push(`Left out ${tree.describe(own.file)}: ${why}.`);
    else kept.push(own);
  }
  const pictures = kept.flatMap((own) => own.pictures);
  const folders = new Set(pictures.flatMap(({ file }) => (file ? folderOf(file.name) : [])));
  const unnamed = (tree.isOpen ? [] : tree.given).filter(
    (file) => isPictureName(file.name) && !taken.has(file) && folders.has(folderOf(file.name)),
  );
  const listedNames = kept.flatMap(({ categories }) => categories.filter((own) => !own.isParent));
  const classNames = new Set(listedNames.map(({ name }) => name));
  for (const { classes } of pictures) for (const name of classes ?? []) classNames.add(name);
  return {
    layout: 'coco',
    tree,
    pictures,
    classNames: [...classNames],
    files: kept.map(({ file, text, stamp, categories }) => ({ file, text, stamp, categories })),
    warnings: [
      ...warnings,
      ...kept.flatMap((own) => doubtsOf(tree, own)),
      ...leftOut(
        tree,
        unnamed,
        `that are not in ${listed(kept.map(({ file }) => baseOf(file.name)))}`,
      ),
    ],
  };
}
