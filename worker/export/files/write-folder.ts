import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import type { Entry } from '../writers/entries.ts';
import { protectSources } from './protect-sources.ts';
import { draftIn, writeFailure } from './write-file.ts';

/** Fills a new or empty folder with all of `entries`, or leaves it as it was. */
export async function writeFolder(
  path: string,
  entries: AsyncIterable<Entry>,
  sources: string[],
): Promise<void> {
  await protectSources(path, 'folder', sources);
  // An existing folder is filled and not replaced: it may be a mounted disk or a shell's own.
  const exists = await existsEmpty(path);
  const draft = draftIn(exists ? path : dirname(path));
  const moved: string[] = [];
  try {
    await mkdir(draft);
    await fill(draft, entries);
    if (!exists) return await rename(draft, path);
    for (const name of await readdir(draft)) {
      await rename(join(draft, name), join(path, name));
      moved.push(join(path, name));
    }
  } catch (error) {
    await Promise.all(moved.map(remove));
    throw writeFailure(path, error);
  } finally {
    await remove(draft);
  }
}

async function existsEmpty(path: string): Promise<boolean> {
  let names: string[];
  try {
    names = await readdir(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return false;
    if (code === 'ENOTDIR') throw new InputError(`${path} is a file. Name a new or empty folder.`);
    throw writeFailure(path, error);
  }
  if (names.every((name) => name === '.DS_Store')) return true;
  throw new InputError(`${path} is not empty. Name a new or empty folder.`);
}

async function fill(root: string, entries: AsyncIterable<Entry>): Promise<void> {
  const made = new Set([root]);
  for await (const { name, content } of entries) {
    const path = join(root, name);
    if (!made.has(dirname(path))) await mkdir(dirname(path), { recursive: true });
    made.add(dirname(path));
    await writeFile(path, content, { flag: 'wx' });
  }
}

function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true }).catch(() => {});
}
