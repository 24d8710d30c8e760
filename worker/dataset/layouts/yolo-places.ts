/** Which pictures a YOLO dataset has in each split: by its data.yaml, its lists, or its folders' names. */
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { linesOf } from '../../formats/boxes/lines.ts';
import { SPLIT_KEYS, type YoloConfig } from '../../formats/boxes/yolo-config.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import { tailsOf } from '../pictures/picture-paths.ts';
import type { FolderFile } from '../sources/folder.ts';
import { splitCalled } from '../sources/splits.ts';
import type { AnnotatedPicture, YoloPlace } from './annotated.ts';
import { byName, heldOutToo, readText, splitOfPath } from './files.ts';
import { headOf, named, thoseThat } from './signs.ts';
import { baseOf, folderOf, inside, pathFrom, stemOf, type Tree } from './tree.ts';

export type Placed = Pick<AnnotatedPicture, 'name' | 'file' | 'split'>;
type Described = YoloConfig & { file: FolderFile };
type Filled = YoloPlace & { pictures: Placed[] };

const arePictures = (files: FolderFile[]): FolderFile[] =>
  files.filter(({ name }) => isPictureName(name));

/**
 * Where a path may lead from the folders, the likeliest first. Roboflow's begin with a "../" too many,
 * and many were written for another machine, so that only their ends hold here.
 */
function* meanings(path: string, folders: string[]): Generator<string> {
  const tails = tailsOf(pathFrom('', path).replace(/^(\.\.\/)+/, ''));
  for (const end of [...(path.startsWith('../') ? [] : [path]), tails[0], path, ...tails.slice(1)])
    for (const folder of folders) yield pathFrom(folder, end);
}

function firstOf(names: Iterable<string>, exists: (name: string) => unknown): string | undefined {
  for (const name of names) if (exists(name)) return name;
  return undefined;
}

function placeOf(tree: Tree, { file, path }: Described, written: string): string | undefined {
  const own = folderOf(file.name);
  const exists = (name: string): unknown =>
    /\.txt$/i.test(name) ? tree.file(name) : arePictures(tree.below(name)).length;
  const roots = path
    ? [...meanings(path, [own, folderOf(own)])].filter((root) => tree.listing(root))
    : [];
  const found = firstOf(meanings(written, [...roots, own]), exists);
  if (found !== undefined || tree.isOpen) return found;
  // The file was given apart from the folder that it describes.
  const [end] = meanings(written, ['']);
  const fitting = tree
    .folders()
    .map((folder) => inside(folder, end))
    .filter(exists);
  return fitting.length === 1 ? fitting[0] : undefined;
}

async function filled(
  tree: Tree,
  place: YoloPlace,
  own: string,
  encoding?: string,
): Promise<Filled> {
  const [{ split, name }, list] = [place, tree.file(place.name)];
  if (!list) {
    const pictures = arePictures(tree.below(name)).map((file) => ({
      name: file.name,
      file,
      split,
    }));
    return { ...place, pictures };
  }
  const folders = [...new Set([folderOf(name), own])];
  const lines = linesOf((await readText(tree, list, encoding)).text).map((line) => line.trim());
  const found = lines.map((line): Placed | undefined => {
    if (!isPictureName(line)) return undefined;
    const isThere = (each: string): unknown => tree.file(each);
    const isNear = (each: string): unknown =>
      tree.listing(folderOf(each)) && folderOf(each) !== own;
    // A picture is missing from the folder that its line names, not found in some other.
    const [meant] = [isThere, isNear].flatMap(
      (test) => firstOf(meanings(line, folders), test) ?? [],
    );
    const file = meant === undefined ? undefined : tree.file(meant);
    return {
      name: file?.name ?? meant ?? inside(folderOf(name), baseOf(pathFrom('', line))),
      file,
      split,
    };
  });
  const pictures = found.filter((picture) => picture !== undefined);
  return { ...place, lines: found.map((picture) => picture?.name), pictures };
}

function describedPlaces(tree: Tree, config: Described, warnings: string[]): YoloPlace[] {
  const places = splits.flatMap((split) =>
    config.places[split].flatMap((written): YoloPlace[] => {
      const name = placeOf(tree, config, written);
      if (name !== undefined) return [{ split, name }];
      warnings.push(
        `${tree.describe(config.file)}: ${SPLIT_KEYS[split][0]} is ${quoted(written)}, but there are no such pictures in the dataset's folder.`,
      );
      return [];
    }),
  );
  if (places.length > 0 || !tree.isOpen) return places;
  const cause = warnings.at(0) ?? `${tree.describe(config.file)}: it has no key train.`;
  throw new InputError(`${cause} Open it together with the folder of its pictures and labels.`);
}

/** Darknet's train.txt and valid.txt. */
async function listedPlaces(tree: Tree): Promise<YoloPlace[]> {
  const files = named(tree.given, /\.txt$/i).filter(({ name }) => splitCalled(stemOf(name)));
  const lists = await thoseThat(files, async (file) =>
    isPictureName(linesOf((await headOf(file)).trim())[0]?.trim() ?? ''),
  );
  return lists.map(({ name }) => ({ name, split: splitCalled(stemOf(name)) as Split }));
}

/** Pictures outside a train folder, such as a run's plots, are no part of a dataset that has one. */
function folderPlaces(tree: Tree, taken: Set<unknown>): Filled[] {
  const all = arePictures(tree.given).filter((file) => !taken.has(file));
  const isKept = (pattern: (name: string) => unknown) => (files: FolderFile[]) =>
    files.some(({ name }) => pattern(name)) ? files.filter(({ name }) => pattern(name)) : files;
  const inImages = isKept((name) => /(^|\/)images\//i.test(name))(all);
  const hasTrain = inImages.some(({ name }) => splitOfPath(name) === 'train');
  const places = new Map<string, Filled>();
  for (const file of hasTrain ? isKept(splitOfPath)(inImages) : inImages) {
    const [name, split] = [folderOf(file.name), splitOfPath(file.name) ?? 'train'];
    if (!places.has(name)) places.set(name, { name, split, pictures: [] });
    places.get(name)?.pictures.push({ name: file.name, file, split });
  }
  return [...places.values()];
}

/** A split's pictures are sorted by path, as Ultralytics sorts them. */
export async function dividePictures(
  tree: Tree,
  config: Described | undefined,
  encoding?: string,
): Promise<{ placed: Placed[]; places: YoloPlace[]; warnings: string[] }> {
  const warnings: string[] = [];
  const stated = config ? describedPlaces(tree, config, warnings) : [];
  const own = folderOf(config?.file.name ?? '');
  const places: Filled[] = [];
  for (const place of stated.length > 0 ? stated : await listedPlaces(tree))
    places.push(await filled(tree, place, own, encoding));
  if (!tree.isOpen && stated.length === 0 && !places.some(({ split }) => split === 'train'))
    places.push(
      ...folderPlaces(
        tree,
        new Set(places.flatMap(({ pictures }) => pictures.map(({ file }) => file))),
      ),
    );

  const inSplit = (wanted: Split): Placed[] =>
    places.flatMap(({ split, pictures }) => (split === wanted ? pictures : []));
  const [train, ...heldOut] = splits.map(inSplit);
  // Where val and test are one folder, it is the validation split, which training asks for.
  const held = new Map(
    heldOut
      .toReversed()
      .flat()
      .map((picture) => [picture.name, picture]),
  );
  const twice = train.filter(({ name }) => held.has(name));
  const isAll = twice.length > 0 && twice.length === train.length;
  if (isAll)
    warnings.push(
      'The training pictures are listed as held out too, and count as training pictures.',
    );
  else warnings.push(...heldOutToo(tree, twice));
  const ordered = isAll ? [...held.values(), ...train] : [...train, ...held.values()];
  const placed = [...new Map(ordered.map((picture) => [picture.name, picture])).values()];
  return {
    placed: placed.sort(byName),
    places: places.map(({ split, name, lines }) => ({ split, name, lines })),
    warnings,
  };
}
