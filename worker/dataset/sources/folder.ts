import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { openSource, stampOf, type ByteSource } from '../../formats/source.ts';
import { openZip } from '../../formats/zip.ts';

export interface FolderFile {
  /** From the folder's top, with `/`. */
  name: string;
  /** Where it lies, unless that is in a zip. */
  path?: string;
  /** Rejects with an `InputError` whose message is just the cause. */
  read(): Promise<Uint8Array>;
  source(): Promise<ByteSource>;
  /** Changes whenever the content does. */
  stamp(): Promise<string>;
}

/** A folder on disk, a zip of one, or some loose files. */
export interface Folder {
  name: string;
  files: FolderFile[];
}

const MOST_FILES = 5_000_000;
const LARGEST_PICTURE = 2 ** 30;

/** What tools and operating systems leave in a folder. */
export function isLitter(name: string): boolean {
  return name.split('/').some((part) => /^(\.|~\$|__MACOSX$|__pycache__$)/.test(part));
}

export function fileOnDisk(path: string, name: string): FolderFile {
  const read = async (): Promise<Uint8Array> => {
    const found = await stat(path);
    // A path from a table can name anything, and reading a pipe or a device would never end.
    if (!found.isFile() || found.size > LARGEST_PICTURE)
      throw new InputError('it is not a picture');
    return readFile(path);
  };
  return {
    name,
    path,
    read: () =>
      read().catch((error: NodeJS.ErrnoException) => {
        if (error instanceof InputError) throw error;
        throw new InputError(
          error.code === 'ENOENT' ? 'there is no such file' : `it cannot be read (${error.code})`,
        );
      }),
    source: () => openSource(path),
    stamp: async () => `${resolve(path)} ${await stampOf(path)}`,
  };
}

/** Follows links, as torchvision does, but never round in a circle. */
export async function folderOnDisk(root: string, job: Job): Promise<Folder> {
  const folder = { name: basename(resolve(root)), files: [] as FolderFile[] };
  const walk = async (prefix: string, above: string[]): Promise<void> => {
    job.progress(`Listing ${folder.name}`, 0);
    const path = join(root, prefix);
    const entries = await readdir(path, { withFileTypes: true }).catch(
      ({ code }: NodeJS.ErrnoException) => {
        throw new InputError(`${folder.name}/${prefix}: the folder cannot be read (${code}).`);
      },
    );
    const real = await realpath(path);
    if (above.includes(real)) return;
    for (const entry of entries.filter(({ name }) => !isLitter(name))) {
      const inner = join(path, entry.name);
      const kind = entry.isSymbolicLink() ? await stat(inner).catch(() => entry) : entry;
      if (kind.isDirectory()) await walk(`${prefix}${entry.name}/`, [...above, real]);
      else folder.files.push(fileOnDisk(inner, prefix + entry.name));
    }
    if (folder.files.length > MOST_FILES) {
      throw new InputError(
        `${folder.name}: the folder holds more than ${formatCount(MOST_FILES)} files.`,
      );
    }
  };
  await walk('', []);
  return folder;
}

export async function folderInZip(source: ByteSource): Promise<Folder> {
  const entries = (await openZip(source)).entries.filter(({ name }) => !isLitter(name));
  // A zip usually holds the folder itself, not just what is in it.
  const top = entries[0]?.name.match(/^[^/]+\//)?.[0] ?? '';
  const wrapper = entries.every(({ name }) => name.startsWith(top)) ? top : '';
  const files = entries.map((entry) => ({
    name: entry.name.slice(wrapper.length),
    read: () => entry.read(),
    source: () => entry.source(),
    stamp: async () => `${entry.size} ${entry.crc32}`,
  }));
  return { name: source.file, files };
}
