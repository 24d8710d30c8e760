/** Reads the paths that the curator gave as a detection dataset, if they are one. */
import { layoutTitles, type BoxLayout } from '../../../protocol/dataset/boxes.ts';
import type { OpenOptions, Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { Given } from '../sources/given.ts';
import { splitCalled } from '../sources/splits.ts';
import type { AnnotatedSet, LayoutOptions, PlacedSet } from './annotated.ts';
import { readCocoSet } from './coco.ts';
import { holdsBoxes, mayDescribeBoxes } from './first-look.ts';
import { foldersAsLabels, otherLabels } from './other-labels.ts';
import { rowsOf, type Detection } from './rows.ts';
import { CONFIG_NAME, named, NAMES_FILE } from './signs.ts';
import { inside, isWithin, stemOf, type Tree } from './tree.ts';
import { filesAbove, treeOf, treesAround } from './trees.ts';
import { readVoc } from './voc.ts';
import { configsIn, readYolo } from './yolo.ts';

const ANNOTATION_NAME = /\.(xml|txt|ya?ml|json(\.gz)?)$/i;

type Reader = (tree: Tree, options: LayoutOptions) => Promise<AnnotatedSet | undefined>;

const readers: Record<BoxLayout, Reader> = { coco: readCocoSet, voc: readVoc, yolo: readYolo };

/** Where a folder holds its boxes in several layouts, the one that has a file for the whole of it wins. */
async function readTree(tree: Tree, options: LayoutOptions): Promise<AnnotatedSet | undefined> {
  const usual: BoxLayout[] =
    (await configsIn(tree)).length > 0 ? ['coco', 'yolo', 'voc'] : ['coco', 'voc', 'yolo'];
  let fallback: AnnotatedSet | undefined;
  const chosen = named(tree.singled, CONFIG_NAME).length > 0 ? 'yolo' : options.main?.layout;
  for (const layout of new Set([chosen ?? [], usual].flat())) {
    const set = await readers[layout](tree, options);
    if (set?.pictures.some(({ file }) => file)) return set;
    if (set?.pictures.length) fallback ??= set;
  }
  return fallback;
}

/** Whether it, or one of its files, has such a name. */
function has({ path, folder }: Given, fits: (name: string) => boolean): boolean {
  return folder ? folder.files.some(({ name }) => fits(name)) : fits(path);
}

const hasPictures = (given: Given[]): boolean => given.some((each) => has(each, isPictureName));
const hasTables = (given: Given[]): boolean =>
  given.some((each) => has(each, (name) => /\.(np[yz]|[ct]sv|jsonl|parquet|arrow)$/i.test(name)));

/** Anything else that was given is a table about the pictures, or a recorded run. */
function isPart(given: Given): boolean {
  const { name, folder, source, recording } = given;
  if (!source && !folder) return true;
  if (folder)
    return has(given, (own) => isPictureName(own) || (!recording && ANNOTATION_NAME.test(own)));
  const isList = NAMES_FILE.test(name) || (/\.txt$/i.test(name) && splitCalled(stemOf(name)));
  return (
    Boolean(isList) || /\.(xml|data)$/i.test(name) || holdsBoxes(given) || mayDescribeBoxes(given)
  );
}

async function readGroup(group: Given[], options: LayoutOptions): Promise<AnnotatedSet[]> {
  const [{ path, source }] = group;
  const trees = group.every(mayDescribeBoxes)
    ? treesAround(group.map((each) => each.path))
    : [treeOf(group)];
  const above = source && group.length === 1 ? undefined : filesAbove(path);
  const sets: AnnotatedSet[] = [];
  for (const tree of trees) {
    const set = await readTree(tree, { ...options, main: options.main ?? sets.at(0), above });
    if (!set) return [];
    sets.push(set);
  }
  return sets;
}

/** The folder that all of an open tree's files lie in is no part of their paths. */
function topOf({ tree, pictures }: AnnotatedSet): string {
  const names = [
    ...tree.given,
    ...pictures.flatMap(({ file, annotation }) => [file ?? [], annotation ?? []].flat()),
  ];
  const [top] = tree.given[0].name.split('/');
  return tree.isOpen && names.every(({ name }) => name.startsWith(`${top}/`)) ? `${top}/` : '';
}

/** A set that was given apart goes into a folder that is named after its split. */
function placed(set: AnnotatedSet, split: Split | undefined, earlier: PlacedSet[]): PlacedSet {
  const isTaken = (folder: string): boolean =>
    earlier.some((other) =>
      other.set.pictures.some(({ name }) => isWithin(other.placeOf(name), folder)),
    );
  let folder = earlier.length === 0 ? '' : (split ?? 'more');
  for (let number = 2; folder && isTaken(folder); number++) folder = `${split ?? 'more'}/${number}`;
  const top = topOf(set);
  return {
    set,
    split,
    placeOf: (name) => inside(folder, `${name}/`.startsWith(top) ? name.slice(top.length) : name),
  };
}

export interface Reading {
  detection?: Detection;
  /** Whether there are boxes that only the task `detection` would have read. */
  hasUnreadBoxes?: boolean;
  /** What is left for the other readers. */
  rest: Given[];
  warnings: string[];
}

export async function readDetection(
  given: Given[],
  options: OpenOptions,
  job: Job,
): Promise<Reading> {
  const [parts, rest] = [given.filter(isPart), given.filter((each) => !isPart(each))];
  const groupOf = (split?: Split): Given[] =>
    parts.filter((each) => (each.splitGiven ? each.split : undefined) === split);
  const reading: LayoutOptions = { job, encoding: options.encoding };
  const isAsked = options.task === 'detection';
  const otherwise: Reading = { rest: given, warnings: [] };
  if (groupOf().length === 0) return otherwise;
  const passedOver = (labels: string): Reading => {
    const hint = `${given[0].name}: there seem to be boxes too, but ${labels} the labels. For the boxes, choose the task Object detection (--task detection).`;
    return { rest: given, hasUnreadBoxes: true, warnings: [hint] };
  };
  const stated = !isAsked && hasPictures(given) && (await otherLabels(given, options));
  if (stated) return passedOver(stated);
  const main = await readGroup(groupOf(), reading);
  const isFound = main.some(({ pictures }) => pictures.some(({ file }) => file));
  if (main.length === 0 || (!isFound && !isAsked && hasTables(given))) return otherwise;
  const [[{ layout }], repeated] = [main, !isAsked && foldersAsLabels(given, main[0])];
  if (repeated) return passedOver(repeated);

  const sets: PlacedSet[] = [];
  for (const set of main) sets.push(placed(set, undefined, sets));
  for (const split of ['validation', 'test'] as const) {
    const group = groupOf(split);
    const found = group.length > 0 ? await readGroup(group, { ...reading, main: main[0] }) : [];
    if (group.length > 0 && found.length === 0) {
      throw new InputError(
        `${group[0].name}: it holds no ${layoutTitles[layout]} annotations, so it cannot be the ${split} split of a detection dataset.`,
      );
    }
    for (const set of found) sets.push(placed(set, split, sets));
  }
  const { warnings, ...detection } = await rowsOf(sets, reading);
  return { detection, rest, warnings };
}
