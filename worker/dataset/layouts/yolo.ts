/** YOLO: a text file for each picture, in labels/ or beside it, and the classes' names in another. */
import type { Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted, listed } from '../../../protocol/words.ts';
import { parseYoloConfig, type YoloConfig } from '../../formats/boxes/yolo-config.ts';
import { parseYolo, type YoloBox } from '../../formats/boxes/yolo-labels.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { FolderFile } from '../sources/folder.ts';
import type { AnnotatedPicture, LayoutOptions, YoloSet } from './annotated.ts';
import { byName, leftOut, namesIn, readEach, readText } from './files.ts';
import { areYolo, CONFIG_NAME, isYoloConfig, named, NAMES_FILE, thoseThat } from './signs.ts';
import { baseOf, folderOf, inside, stemOf, type Tree } from './tree.ts';
import { dividePictures, type Placed } from './yolo-places.ts';

const PICTURES = /^(images?|imgs?|JPEGImages)$/i;
/** Shares are never this large, and pixels nearly always. */
const LEAST_PIXEL = 2;

/** In labels/ where the picture is in images/, as Ultralytics has it; else beside it, as Darknet does. */
function labelFileOf(tree: Tree, picture: string): FolderFile | undefined {
  const [folder, name] = [folderOf(picture), `${stemOf(picture)}.txt`];
  const parts = folder.split('/');
  const at = parts.findLastIndex((part) => PICTURES.test(part));
  const mirrors = ['labels', 'Labels', 'label', 'annotations'].map((word) =>
    at < 0 ? inside(folder, word) : parts.with(at, word).join('/'),
  );
  for (const place of [...mirrors, folder]) {
    const found = tree.file(inside(place, name));
    if (found) return found;
  }
  return undefined;
}

/** The likeliest first: the one at the top, and the one with the usual name. */
export async function configsIn({ given, singled }: Tree): Promise<FolderFile[]> {
  const rank = ({ name }: FolderFile): number =>
    2 * name.split('/').length - Number(/^data(set)?$/i.test(stemOf(name)));
  const [chosen, all] = [singled, given].map((files) => named(files, CONFIG_NAME).sort(byName));
  const found = await thoseThat(chosen.length > 0 ? chosen : all, isYoloConfig);
  return found.sort((a, b) => rank(a) - rank(b));
}

async function readConfig(tree: Tree, file: FolderFile, encoding?: string): Promise<YoloConfig> {
  return parseYoloConfig(tree.describe(file), (await readText(tree, file, encoding)).text);
}

/** Where no data.yaml gives them: from a file of names, from the training data, or from one level up. */
async function looseNames(
  tree: Tree,
  { main, above, job, encoding }: LayoutOptions,
): Promise<Pick<YoloSet, 'names' | 'nameFiles' | 'isPose' | 'config'>> {
  const none = { names: [], nameFiles: [], isPose: false, config: undefined };
  const files = named(tree.given, NAMES_FILE).sort((a, b) => a.name.length - b.name.length);
  const lists = await Promise.all(files.map((file) => namesIn(tree, file, encoding)));
  if (files.length > 0) {
    const nameFiles = files.filter((_, at) => lists[at].join('\n') === lists[0].join('\n'));
    return { ...none, names: lists[0], nameFiles };
  }
  if (main?.layout === 'yolo') return { ...none, names: main.names, isPose: main.isPose };
  if (!above) return none;
  const [config] = await configsIn(above);
  const { names, isPose } = config
    ? await readConfig(above, config, encoding)
    : await looseNames(above, { job, encoding });
  return { ...none, names, isPose, config };
}

function requireShares(tree: Tree, labels: (FolderFile | undefined)[], boxes: YoloBox[][]): void {
  const inPixels = ({ edges }: YoloBox): boolean => Math.max(...edges) > LEAST_PIXEL;
  const all = boxes.flat();
  if (all.filter(inPixels).length <= Math.max(1, all.length / 2)) return;
  const at = boxes.findIndex((own) => own.some(inPixels));
  throw new InputError(
    `${tree.describe(labels[at] as FolderFile)}, line ${(boxes[at].find(inPixels)?.line ?? 0) + 1}: the boxes are in pixels, but YOLO gives them as shares of the picture, from 0 to 1.`,
  );
}

/** A picture with no label file shows nothing, unless a whole held-out split has none. */
function annotate(
  placed: Placed[],
  labels: (FolderFile | undefined)[],
  boxes: YoloBox[][],
  names: string[],
): AnnotatedPicture[] {
  const labelled = new Set<Split>([
    'train',
    ...placed.filter((_, at) => labels[at]).map(({ split }) => split),
  ]);
  return placed.map((picture, at) => ({
    ...picture,
    annotation: labels[at],
    width: 0,
    height: 0,
    classes: labelled.has(picture.split)
      ? boxes[at].map(({ label }) => names[label] ?? `${label}`)
      : null,
    edges: boxes[at].flatMap(({ edges }) => edges),
  }));
}

/** The label files, in the pictures' own label folders, that have lost their pictures. */
function strayLabels(
  tree: Tree,
  labels: (FolderFile | undefined)[],
  unlisted: FolderFile[],
): string[] {
  const used = new Set([...labels, ...unlisted.map(({ name }) => labelFileOf(tree, name))]);
  const folders = new Set(labels.flatMap((file) => (file ? folderOf(file.name) : [])));
  const strays = [...folders]
    .filter((folder) => /(^|\/)labels(\/|$)/i.test(folder))
    .flatMap((folder) => named(tree.listing(folder)?.files ?? [], /\.txt$/i))
    .filter((file) => !used.has(file) && !NAMES_FILE.test(baseOf(file.name)));
  if (strays.length === 0) return [];
  return [
    `Left out ${counted(strays.length, 'label file')} with no picture, such as ${tree.describe(strays[0])}.`,
  ];
}

export async function readYolo(tree: Tree, options: LayoutOptions): Promise<YoloSet | undefined> {
  const { job, encoding, main } = options;
  const [config, ...otherConfigs] = await configsIn(tree);
  const given = tree.given.filter(({ name }) => isPictureName(name));
  if (!tree.isOpen) {
    const paired = given.flatMap(({ name }) => labelFileOf(tree, name) ?? []);
    const isAnnounced = config && paired.some(({ name }) => /(^|\/)labels\//i.test(name));
    // A split that is given apart may have no labels at all.
    if (!isAnnounced && main?.layout !== 'yolo' && !(await areYolo(paired))) return undefined;
  } else if (!config) return undefined;

  const described = config && { file: config, ...(await readConfig(tree, config, encoding)) };
  const loose = await looseNames(tree, described?.names.length ? { job, encoding } : options);
  const names = described?.names.length ? described.names : loose.names;
  const isPose = described?.isPose ?? loose.isPose;
  const { placed, places, warnings } = await dividePictures(tree, described, encoding);
  const labels = placed.map(({ name }) => labelFileOf(tree, name));
  const boxes = await readEach('Reading annotations', labels, job, async (file) =>
    file ? parseYolo(tree.describe(file), (await readText(tree, file, encoding)).text, isPose) : [],
  );
  requireShares(tree, labels, boxes);

  const unnamed = new Set<number>();
  for (const own of boxes) for (const { label } of own) if (!names[label]) unnamed.add(label);
  const numbers = [...unnamed].sort((a, b) => a - b).map(String);
  if (numbers.length > 0) {
    const source = config ?? loose.nameFiles.at(0);
    warnings.push(
      source
        ? `${tree.describe(source)} has no name for these classes, which go by their numbers: ${listed(numbers)}.`
        : 'No data.yaml or classes.txt names the classes, so they go by their numbers.',
    );
  }
  if (config && otherConfigs.length > 0)
    warnings.push(
      `${tree.describe(config)} was read, and not ${listed(otherConfigs.map(({ name }) => name))}.`,
    );
  const taken = new Set(placed.map(({ file }) => file));
  const unlisted = given.filter((file) => !taken.has(file));
  const lost = unlisted.filter(({ name }) => labelFileOf(tree, name));
  const nameFiles = loose.names.join('\n') === names.join('\n') ? loose.nameFiles : [];
  return {
    layout: 'yolo',
    tree,
    pictures: annotate(placed, labels, boxes, names),
    classNames: [...new Set([...names.filter(Boolean), ...numbers])],
    warnings: [
      ...warnings,
      ...leftOut(tree, lost, 'which no split lists'),
      ...strayLabels(tree, labels, unlisted),
    ],
    names,
    config: config ?? loose.config,
    nameFiles,
    places,
    isPose,
  };
}
