/** Makes trees of the paths that the curator gave. */
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileOnDisk, isLitter, type FolderFile } from '../sources/folder.ts';
import type { Given } from '../sources/given.ts';
import { splitNamed } from '../sources/splits.ts';
import { uploadFolderOf } from '../sources/upload-folder.ts';
import { inside, stemOf, Tree, type Listing } from './tree.ts';

/** Beside the folder of an annotation file, only folders of such names belong to the dataset. */
const SIBLING = /^(images?|imgs?|jpegimages|labels)([\W_\d].*)?$/i;
/** These too, beside a folder that is plainly one part of a dataset. Elsewhere they may be private. */
const SIBLING_OF_PART = /image|img|pic|photo|frame|jpe?g|png|data/i;
const PART = /^(ann|anno(t|tation)?s?|labels?|jsons?|meta(data)?|cfg|configs?)([\W_\d].*)?$/i;
/** Enough of a path to keep images/train and labels/train apart, and to say little of this machine. */
const KEPT_SEGMENTS = 3;

function leadsUp(link: string): boolean {
  return join(realpathSync(dirname(link)), sep).startsWith(join(realpathSync(link), sep));
}

function listOnDisk(root: string, folder: string): Listing {
  const listing: Listing = { files: [], folders: [] };
  try {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      if (isLitter(entry.name)) continue;
      const [path, name] = [join(root, folder, entry.name), inside(folder, entry.name)];
      const kind = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
      if (!kind?.isDirectory()) listing.files.push(fileOnDisk(path, name));
      else if (kind === entry || !leadsUp(path)) listing.folders.push(name);
    }
  } catch {
    // The curator did not ask for this folder, so one that cannot be read is no fault.
  }
  return listing;
}

/** An uploaded file has no place on this disk, so nothing above its upload is near it. */
function rootAround(path: string): string {
  return dirname(path) === uploadFolderOf(path) ? dirname(path) : dirname(dirname(path));
}

/** The absolute `paths` of files, with their own folders and those folders' obvious siblings. */
function treeAround(paths: string[]): Tree {
  const root = rootAround(paths[0]);
  const own = paths.map((path) => (dirname(path) === root ? '' : basename(dirname(path))));
  const given = paths.map((path, at) => fileOnDisk(path, inside(own[at], basename(path))));
  const [isPart, stems] = [
    own.some((name) => PART.test(name)),
    given.map(({ name }) => stemOf(name)),
  ];
  const isSibling = (name: string): boolean =>
    SIBLING.test(name) ||
    (isPart && (SIBLING_OF_PART.test(name) || splitNamed(name) !== undefined)) ||
    (isPart && stems.some((stem) => stem.endsWith(name)));
  return new Tree('', given, (folder) => {
    const listing = listOnDisk(root, folder);
    if (folder !== '' || own.includes('')) return listing;
    const folders = [...new Set([...own, ...listing.folders.filter(isSibling)])];
    return { files: isPart ? listing.files : [], folders };
  });
}

/** One tree for the files that lie in the same folder, or in sibling folders. */
export function treesAround(paths: string[]): Tree[] {
  const whole = paths.map((path) => resolve(path));
  return [...new Set(whole.map(rootAround))].map((root) =>
    treeAround(whole.filter((path) => rootAround(path) === root)),
  );
}

/** Each path from where they part ways. */
function namesOf(paths: string[]): string[] {
  const parts = paths.map((given) => {
    const path = resolve(given);
    return path.slice(uploadFolderOf(path)?.length).split(sep);
  });
  let shared = 0;
  while (parts.every((own) => own.length > shared + 1 && own[shared] === parts[0][shared]))
    shared++;
  return parts.map((own) =>
    own.slice(shared).slice(-KEPT_SEGMENTS).filter(Boolean).join('/').replaceAll(':', ''),
  );
}

/** Folders, zips and files that were given together, such as images/, labels/ and data.yaml. */
export function treeOf(given: Given[]): Tree {
  if (given.length === 1 && given[0].folder)
    return new Tree(given[0].folder.name, given[0].folder.files);
  const [files, singled] = [new Map<string, FolderFile>(), new Set<string>()];
  namesOf(given.map(({ path }) => path)).forEach((own, at) => {
    const { path, folder, source } = given[at];
    const top = folder && source ? own.replace(/(?<=[^/])\.zip$/i, '') : own;
    const found = folder?.files.map((file) => ({ ...file, name: `${top}/${file.name}` }));
    for (const file of found ?? [fileOnDisk(path, own)]) files.set(file.name, file);
    if (!folder) singled.add(own);
  });
  const tree = new Tree('', [...files.values()]);
  tree.singled = tree.given.filter(({ name }) => singled.has(name));
  return tree;
}

/** The files beside a folder that is one split of a dataset, among which its data.yaml may be. */
export function filesAbove(given: string): Tree | undefined {
  const path = resolve(given);
  if (!splitNamed(basename(path)) && !SIBLING.test(basename(path))) return undefined;
  return new Tree('', listOnDisk(dirname(path), '').files);
}
