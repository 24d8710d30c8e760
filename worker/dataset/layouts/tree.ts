/** The files that a detection dataset may be made of, by their paths. Nothing else can be reached. */
import { posix } from 'node:path';
import type { FolderFile } from '../sources/folder.ts';

/** What lies directly in one folder. Folders have their whole paths, as files do. */
export interface Listing {
  files: FolderFile[];
  folders: string[];
}

/** A tree with no end in sight is searched only this far for a folder. */
const MOST_SEARCHED_FOLDERS = 2000;
const SEARCHED_DEPTH = 3;
/** Links may lead round in a circle. */
const DEEPEST = 12;

export const folderOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf('/')));
export const baseOf = (name: string): string => name.slice(name.lastIndexOf('/') + 1);
export const stemOf = (name: string): string => baseOf(name).replace(/\.[^.]*$/, '');
export const inside = (folder: string, name: string): string =>
  folder && name ? `${folder}/${name}` : folder || name;
export const isWithin = (name: string, folder: string): boolean =>
  folder === '' || `${name}/`.startsWith(`${folder}/`);

/** A path that a file gives, from a folder of the tree. It may lead out of it, and so to nothing. */
export function pathFrom(folder: string, path: string): string {
  return posix.join(folder || '.', path.trim().replaceAll('\\', '/')).replace(/^\.\/?$|\/$/, '');
}

/** Annotations that were made on Windows or macOS are careless of case and of how accents are composed. */
const folded = (name: string): string => name.normalize().toLowerCase();

interface Indexed extends Listing {
  byName?: Map<string, FolderFile>;
}

export class Tree {
  /** For messages. Empty where its files' paths say enough. */
  readonly name: string;
  /** What the curator gave. In an open tree these are annotation files, and the rest lies near them. */
  readonly given: FolderFile[];
  /** Those of `given` that the curator named one by one, and not by their folder. */
  singled: FolderFile[] = [];
  readonly isOpen: boolean;
  private readonly list: ((folder: string) => Listing) | undefined;
  private readonly listings = new Map<string, Indexed>();

  /** With `list`, the tree is open. That is asked only about folders that it has named. */
  constructor(name: string, given: FolderFile[], list?: (folder: string) => Listing) {
    this.name = name;
    this.given = given;
    this.list = list;
    this.isOpen = list !== undefined;
    if (!list) for (const file of given) this.made(folderOf(file.name)).files.push(file);
  }

  /** A file's name in a message. */
  describe({ name }: Pick<FolderFile, 'name'>): string {
    return inside(this.name, name);
  }

  listing(folder: string): Indexed | undefined {
    const known = this.listings.get(folder);
    if (known || !this.list) return known;
    if (folder !== '' && !this.listing(folderOf(folder))?.folders.includes(folder)) return;
    return this.listings.set(folder, this.list(folder)).get(folder);
  }

  file(name: string): FolderFile | undefined {
    const listing = this.listing(folderOf(name));
    if (!listing) return undefined;
    listing.byName ??= new Map(
      [folded, String].flatMap((key) => listing.files.map((file) => [key(file.name), file])),
    );
    return listing.byName.get(name) ?? listing.byName.get(folded(name));
  }

  /** Every file in the folder, at any depth. */
  below(folder: string, depth = 0): FolderFile[] {
    const { files = [], folders = [] } = (depth < DEEPEST && this.listing(folder)) || {};
    return files.concat(folders.flatMap((inner) => this.below(inner, depth + 1)));
  }

  /** The top ones first. */
  folders(): string[] {
    const found = [''];
    for (const folder of found) {
      const isFar = folder.split('/').length >= SEARCHED_DEPTH;
      if (this.isOpen && (isFar || found.length > MOST_SEARCHED_FOLDERS)) break;
      for (const inner of this.listing(folder)?.folders ?? []) found.push(inner);
    }
    return found;
  }

  private made(folder: string): Listing {
    const known = this.listings.get(folder);
    if (known) return known;
    if (folder !== '') this.made(folderOf(folder)).folders.push(folder);
    return this.listings.set(folder, { files: [], folders: [] }).get(folder) as Listing;
  }
}
