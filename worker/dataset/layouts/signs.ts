/** Tells by a little of their content which files hold boxes. */
import { isCoco, isVoc, isYolo } from '../../formats/boxes/signs.ts';
import type { FolderFile } from '../sources/folder.ts';
import { baseOf } from './tree.ts';

export const CONFIG_NAME = /\.ya?ml$/i;
export const JSON_NAME = /\.json(\.gz)?$/i;
export const NAMES_FILE = /^(classes\.txt|labels\.txt|label_?map\.txt|.*\.(names|labels))$/i;
const [MOST_TRIED, ENOUGH] = [400, 12];
/** More are one for each picture, as other tools write them. */
const MOST_COCO_FILES = 100;

/** So many of the items, from all over the list. */
export function spread<Item>(items: Item[], most: number): Item[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)]);
}

/** The start of a text file; empty if it is, or cannot be read. */
export async function headOf(file: FolderFile): Promise<string> {
  const source = await file.source().catch(() => undefined);
  return source?.head.toString().replace(/[\0\ufeff\ufffd]/g, '') ?? '';
}

/** Whether at least half of those that are not empty pass. */
async function mostPass(files: FolderFile[], passes: (text: string) => boolean): Promise<boolean> {
  let [filled, passed] = [0, 0];
  for (const file of new Set([...spread(files, ENOUGH), ...spread(files, MOST_TRIED)])) {
    const text = await headOf(file);
    if (text.trim() === '') continue;
    passed += Number(passes(text));
    if (++filled === ENOUGH) break;
  }
  return passed > 0 && passed >= filled / 2;
}

export const named = (files: FolderFile[], pattern: RegExp): FolderFile[] =>
  files.filter(({ name }) => pattern.test(baseOf(name)));

export function areVoc(files: FolderFile[]): Promise<boolean> {
  return mostPass(files, isVoc);
}

export function areYolo(files: FolderFile[]): Promise<boolean> {
  return mostPass(files, isYolo);
}

export function cocoFilesAmong(all: FolderFile[]): Promise<FolderFile[]> {
  const files = named(all, JSON_NAME);
  const likely =
    files.length > MOST_COCO_FILES ? named(files, /coco|instances|annotations/i) : files;
  return thoseThat(likely, async (file) => isCoco(await headOf(file)));
}

export async function isYoloConfig(file: FolderFile): Promise<boolean> {
  return CONFIG_NAME.test(file.name) && /^\s*"?(names|nc)"?\s*:/m.test(await headOf(file));
}

export async function thoseThat(
  files: FolderFile[],
  passes: (file: FolderFile) => Promise<boolean>,
): Promise<FolderFile[]> {
  const found: FolderFile[] = [];
  for (const file of files) if (await passes(file)) found.push(file);
  return found;
}
