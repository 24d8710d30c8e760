/** The data.yaml of a YOLO dataset. It is only ever data: its `download` script is not run. */
import { isMap, isScalar, isSeq, parseDocument, type Document } from 'yaml';
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { MOST_CLASSES } from './yolo-labels.ts';

export interface YoloConfig {
  /** By class number. A map may leave holes. */
  names: string[];
  /** What the splits' places are relative to. */
  path: string;
  /** Folders of pictures, or files that list them. */
  places: Record<Split, string[]>;
  isPose: boolean;
}

/** The usual key first. */
export const SPLIT_KEYS: Record<Split, string[]> = {
  train: ['train'],
  validation: ['val', 'validation', 'valid'],
  test: ['test'],
};

/** A key given twice keeps its last value, as in PyYAML. */
function documentOf(file: string, text: string): Document {
  const document = parseDocument(text.replace(/\r+\n?/g, '\n'), {
    uniqueKeys: false,
    logLevel: 'silent',
  });
  const [error] = document.errors;
  if (!error) return document;
  const cause = error.message.replace(/ at line \d+[^]*/, '');
  throw new InputError(`${file}, line ${error.linePos?.[0].line}: this is not YAML. ${cause}.`);
}

function namesOf(file: string, { names, nc }: Record<string, unknown>): string[] {
  if (names === undefined || names === null)
    return Array.from({ length: Math.min(Number(nc) || 0, MOST_CLASSES) }, (_, at) => `${at}`);
  if (typeof names !== 'object')
    throw new InputError(`${file}: names must list the classes, or map their numbers to them.`);
  const byNumber: string[] = [];
  for (const [key, name] of Object.entries(names)) {
    if (!/^\d+$/.test(key) || Number(key) >= MOST_CLASSES)
      throw new InputError(`${file}: in names, ${quoted(key)} is not the number of a class.`);
    if (typeof name === 'object' && name !== null)
      throw new InputError(`${file}: in names, class ${key} has a list or a map for its name.`);
    byNumber[Number(key)] = `${name ?? ''}`.trim().normalize() || key;
  }
  return byNumber;
}

export function parseYoloConfig(file: string, text: string): YoloConfig {
  const document = documentOf(file, text);
  let values: Record<string, unknown>;
  try {
    values = document.toJS() ?? {};
  } catch (error) {
    throw new InputError(`${file}: the YAML cannot be read. ${(error as Error).message}.`);
  }
  const placesOf = (split: Split): string[] =>
    [SPLIT_KEYS[split].map((key) => values[key]).find(Boolean) ?? []].flat().map(String);
  return {
    names: namesOf(file, values),
    path: String(values.path ?? ''),
    places: Object.fromEntries(splits.map((split) => [split, placesOf(split)])) as never,
    isPose: Boolean(values.kpt_shape),
  };
}

/** In quotes where PyYAML, which reads YAML 1.1, would take a word such as "no" for something else. */
function nodeOf(document: Document, text: string): unknown {
  const isPlain = /^\p{L}[\p{L}\d_ ./-]*$/u.test(text) && !/^(y(es)?|no?|on|off)$/i.test(text);
  return Object.assign(document.createNode(text), isPlain ? {} : { type: 'QUOTE_DOUBLE' });
}

function setNames(document: Document, before: string[], names: string[]): void {
  if (names.length === before.length && names.every((name, at) => name === before[at])) {
    if (document.has('names') || document.has('nc')) return;
  }
  const node = document.get('names', true);
  const list = isSeq(node) || isMap(node) ? node : document.createNode([]);
  Array.from(names, (name, at) => name ?? `${at}`).forEach((name, at) => {
    if (list === node && name === before[at]) return;
    const pair = isMap(list) && list.items.find(({ key }) => isScalar(key) && `${key}` === `${at}`);
    if (pair) pair.value = nodeOf(document, name);
    else list.set(at, nodeOf(document, name));
  });
  document.set('names', list);
  if (document.has('nc')) document.set('nc', names.length);
}

/**
 * The text with these names and places, which are relative to the file. Comments and other keys
 * stay, but for `path`, which leads to the source, and `download`, which would fetch all of it.
 */
export function editYoloConfig(text: string, wanted: Pick<YoloConfig, 'names' | 'places'>): string {
  const [document, before] = [documentOf('data.yaml', text), parseYoloConfig('data.yaml', text)];
  for (const split of splits) {
    const key = SPLIT_KEYS[split].find((each) => document.get(each)) ?? SPLIT_KEYS[split][0];
    const places = wanted.places[split];
    if (places.join('\n') === before.places[split].join('\n')) continue;
    const nodes = places.map((place) => nodeOf(document, place));
    if (places.length === 0) document.delete(key);
    else document.set(key, places.length === 1 ? nodes[0] : document.createNode(nodes));
  }
  setNames(document, before.names, wanted.names);
  // Comments above a key that goes are often the file's own heading.
  const items = isMap(document.contents) ? document.contents.items : [];
  const at = items.findIndex(({ key }) => `${key}` === 'path');
  const [own, next] = [items[at]?.key, items[at + 1]?.key];
  if (isScalar(own) && isScalar(next)) next.commentBefore ??= own.commentBefore;
  for (const key of ['path', 'download']) document.delete(key);
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
