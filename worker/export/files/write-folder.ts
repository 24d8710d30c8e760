import { readdirSync, renameSync, rmSync } from 'node:fs';
import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import type { Entry } from '../writers/entries.ts';
import { sweepDrafts, withDraft } from './drafts.ts';
import { protectSources } from './protect-sources.ts';
import { writeFailure } from './write-file.ts';

/** Fills a new or empty folder with all of `entries`, or leaves it as it was. */
export async function writeFolder(
  path: string,
  entries: AsyncIterable<Entry>,
  sources: string[],
): Promise<void> {
  await protectSources(path, 'folder', sources);
  for (const folder of [path, dirname(path)]) sweepDrafts(folder);
  // An existing folder is filled and not replaced: it may be a mounted disk or a shell's own.
  const exists = await existsEmpty(path);
  await withDraft(exists ? path : dirname(path), async (draft) => {
    await mkdir(draft);
    await fill(draft, entries);
    if (exists) moveOut(draft, path);
    else await rename(draft, path);
  }).catch((error: unknown) => {
    throw writeFailure(path, error);
  });
}

/** All or nothing. It never yields, so that Ctrl-C is handled before it or after. */
function moveOut(draft: string, path: string): void {
  const moved: string[] = [];
  try {
    for (const name of readdirSync(draft)) {
      renameSync(join(draft, name), join(path, name));
      moved.push(join(path, name));
    }
  } catch (error) {
    for (const each of moved) rmSync(each, { recursive: true, force: true });
    throw error;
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
