/** What is asked of every dataset, before any reader of boxes is loaded. */
import { isCoco, isVoc, isYolo } from '../../formats/boxes/signs.ts';
import { isPictureName } from '../pictures/picture-folder.ts';
import type { Folder, FolderFile } from '../sources/folder.ts';
import type { Given } from '../sources/given.ts';
import { splitNamed } from '../sources/splits.ts';
import { areVoc, areYolo, cocoFilesAmong, CONFIG_NAME, isYoloConfig, JSON_NAME } from './signs.ts';
import { named, NAMES_FILE, thoseThat } from './signs.ts';
import { folderOf, stemOf } from './tree.ts';

/** Whether a file that was given by itself may be the annotations of a whole dataset. */
export function mayDescribeBoxes({ path, source, folder }: Given): boolean {
  if (folder || !source) return false;
  if (CONFIG_NAME.test(path)) return true;
  return JSON_NAME.test(path) && isCoco(source.head.toString().replaceAll('\0', ''));
}

/** Whether a file that was given by itself holds one picture's boxes. */
export function holdsBoxes({ path, source }: Given): boolean {
  if (!source || !/\.(xml|txt)$/i.test(path)) return false;
  return (/\.xml$/i.test(path) ? isVoc : isYolo)(source.head.toString());
}

const found = new WeakMap<Folder, Promise<FolderFile[]>>();

async function findAnnotations({ files }: Folder): Promise<FolderFile[]> {
  const candidates = files.filter(({ name }) => !isPictureName(name));
  const [xml, texts] = [named(candidates, /\.xml$/i), named(candidates, /\.txt$/i)];
  const configs = await thoseThat(named(candidates, CONFIG_NAME), isYoloConfig);
  const [hasVoc, hasYolo] = [await areVoc(xml), configs.length > 0 || (await areYolo(texts))];
  const coco = await cocoFilesAmong(candidates);
  if (!hasVoc && !hasYolo) return coco;
  const stems = new Set(files.flatMap(({ name }) => (isPictureName(name) ? stemOf(name) : [])));
  // A list of indices may be exported to the top of a dataset's folder, and must not change it.
  const isOwn = ({ name }: FolderFile): boolean =>
    Boolean(folderOf(name) || stems.size === 0 || stems.has(stemOf(name)) || splitNamed(name));
  const lists = named(candidates, NAMES_FILE);
  return [
    ...new Set([...coco, ...(hasVoc ? xml : []), ...texts.filter(isOwn), ...configs, ...lists]),
  ];
}

/** By their content alone, since their pictures may lie in another folder that is given too. */
export function annotationFilesIn(folder: Folder): Promise<FolderFile[]> {
  if (!found.has(folder)) found.set(folder, findAnnotations(folder));
  return found.get(folder) as Promise<FolderFile[]>;
}

export async function mayHoldBoxes(given: Given[]): Promise<boolean> {
  if (given.some(mayDescribeBoxes)) return true;
  for (const { folder } of given)
    if (folder && (await annotationFilesIn(folder)).length > 0) return true;
  return given.some(holdsBoxes) && given.some(({ path, folder }) => folder ?? isPictureName(path));
}
