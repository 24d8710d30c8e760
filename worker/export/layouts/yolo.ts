/** Copies the label files, changed only in the lines that were edited, with a data.yaml for the new place. */
import { posix } from 'node:path';
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import type { YoloPlace, YoloSet } from '../../dataset/layouts/annotated.ts';
import { readText } from '../../dataset/layouts/files.ts';
import { named } from '../../dataset/layouts/signs.ts';
import { baseOf, folderOf, isWithin } from '../../dataset/layouts/tree.ts';
import type { FolderFile } from '../../dataset/sources/folder.ts';
import { linesOf } from '../../formats/boxes/lines.ts';
import { encodeText } from '../../formats/boxes/small-text.ts';
import { editYoloConfig } from '../../formats/boxes/yolo-config.ts';
import { editYolo, parseYolo } from '../../formats/boxes/yolo-labels.ts';
import type { Entry } from '../writers/entries.ts';
import { requireSame, type Cut, type SetCut } from './cut.ts';
import { namesFiles } from './names-files.ts';

/** The training data's numbers stay, also those of classes that only their numbers name. */
function namesOf({ sets, renamed, added }: Cut<YoloSet>): string[] {
  const names = sets[0].set.names.slice();
  const all = sets.flatMap(({ set }) => set.classNames);
  for (const name of all)
    if (/^\d+$/.test(name) && !names.includes(name))
      names[names[Number(name)] ? names.length : Number(name)] = name;
  const known = Array.from(names, (name, at) => name ?? `${at}`);
  return [...known, ...new Set(all.filter((name) => !known.includes(name)))]
    .map((name) => renamed.get(name) ?? name)
    .concat(added.filter((name) => !known.includes(name)));
}

async function* labelEntries(
  { set, kept, placeOf }: SetCut<YoloSet>,
  names: string[],
  { job, encoding }: Cut,
): AsyncGenerator<Entry> {
  for (const [picture, now] of kept) {
    const file = picture.annotation;
    if (!file) continue;
    job.throwIfCancelled();
    const read = await readText(set.tree, file, encoding);
    const boxes = parseYolo(set.tree.describe(file), read.text, set.isPose);
    requireSame(
      set,
      picture,
      boxes.map(({ label }) => set.names[label] ?? `${label}`),
      boxes.flatMap(({ edges }) => edges),
    );
    const labels = now.map((name, at) => {
      if (name === null) return null;
      return names[boxes[at].label] === name ? boxes[at].label : names.indexOf(name);
    });
    const text = editYolo(read.text, boxes, labels);
    yield {
      name: placeOf(file.name),
      content: text === read.text ? read.bytes : encodeText({ ...read, text }),
      compressible: true,
    };
  }
}

/** The names of the pictures that a place is to have. One that is held out leaves the training lists. */
function picturesAt({ kept }: SetCut<YoloSet>, { split, name, lines }: YoloPlace): Set<string> {
  const listed = lines && new Set(lines);
  const own = [...kept.keys()].filter(
    (picture) =>
      (listed?.has(picture.name) ?? isWithin(picture.name, name)) &&
      (split !== 'train' || picture.split === 'train'),
  );
  return new Set(own.map((picture) => picture.name));
}

/** Ultralytics reads a line from the list's own folder only if it begins with "./". Darknet's stay. */
async function listEntry(
  own: SetCut<YoloSet>,
  place: YoloPlace,
  isForConfig: boolean,
  { encoding }: Cut,
): Promise<Entry> {
  const [{ set, placeOf }, pictures] = [own, picturesAt(own, place)];
  const read = await readText(set.tree, set.tree.file(place.name) as FolderFile, encoding);
  const lines = linesOf(read.text).flatMap((line, at) => {
    const name = place.lines?.[at];
    if (name === undefined || !pictures.has(name)) return [];
    const isAbsolute = /^\W?\s*([/\\]|[a-z]:)/i.test(line) && !line.startsWith('.');
    const path = posix.relative(`/${folderOf(placeOf(place.name))}`, `/${placeOf(name)}`);
    return isForConfig || isAbsolute ? line.replace(/[^\r\n]*/, () => `./${path}`) : line;
  });
  return {
    name: placeOf(place.name),
    content: encodeText({ ...read, text: lines.join('') }),
    compressible: true,
  };
}

async function configEntry(cut: Cut<YoloSet>, names: string[]): Promise<Entry> {
  const [
    {
      set: { tree, config },
    },
  ] = cut.sets;
  const placesOf = (wanted: Split): string[] =>
    cut.sets.flatMap((own) =>
      own.set.places
        .filter((place) => (own.split ?? place.split) === wanted && picturesAt(own, place).size > 0)
        .map(({ name }) => own.placeOf(name) || '.'),
    );
  const places = Object.fromEntries(
    splits.map((split) => [split, [...new Set(placesOf(split))]]),
  ) as Record<Split, string[]>;
  // What has no training split has been curated from its first split on.
  const first = splits.find((split) => places[split].length > 0) ?? 'train';
  if (first !== 'train') places.train = places[first].splice(0);
  if (places.validation.length === 0)
    cut.warnings.push(
      'There is no validation split. Ultralytics asks for one: add val to the data.yaml before training.',
    );
  const text = config ? (await readText(tree, config, cut.encoding)).text : '';
  const content = Buffer.from(editYoloConfig(text, { names, places }));
  return { name: config ? baseOf(config.name) : 'data.yaml', content, compressible: true };
}

/** Darknet's obj.data, which counts the classes. */
async function* settingsEntries(
  { set, placeOf }: SetCut<YoloSet>,
  count: number,
  { encoding }: Cut,
): AsyncGenerator<Entry> {
  const counted = /^(\s*classes\s*=\s*)\d+/m;
  for (const file of named(set.tree.given, /\.data$/i)) {
    const read = await readText(set.tree, file, encoding);
    const text = read.text.replace(counted, `$1${count}`);
    if (counted.test(text))
      yield { name: placeOf(file.name), content: encodeText({ ...read, text }) };
  }
}

export async function* yoloEntries(cut: Cut<YoloSet>): AsyncGenerator<Entry> {
  const [names, [{ set: main }]] = [namesOf(cut), cut.sets];
  const isDarknet = cut.sets.length === 1 && !main.config && main.places.some(({ lines }) => lines);
  for (const own of cut.sets) {
    yield* labelEntries(own, names, cut);
    for (const place of own.set.places)
      if (place.lines) yield await listEntry(own, place, !isDarknet, cut);
    yield* namesFiles(own, own.set.nameFiles, () => names, cut);
    yield* settingsEntries(own, names.length, cut);
  }
  if (!isDarknet || (main.nameFiles.length === 0 && cut.renamed.size + cut.added.length > 0))
    yield await configEntry(cut, names);
}
