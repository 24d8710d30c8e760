/** The folders in which trials run. */
import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { cacheFolder } from '../../compute/folders.ts';
import { statOf } from './command.ts';

/** The folder of a trial that failed, or whose engine was killed, stays this long for its log. */
const KEPT_MS = 30 * 24 * 3600 * 1000;
const PREFIX = 'winnow-trial-';

const runsFolder = (): string => resolve(cacheFolder(), 'trials', 'runs');

export function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
}

export async function sweepFolders(): Promise<void> {
  for (const name of await readdir(runsFolder()).catch(() => [])) {
    const [path, now] = [join(runsFolder(), name), Date.now()];
    const changed = (await statOf(path))?.mtimeMs ?? now;
    if (name.startsWith(PREFIX) && now - changed > KEPT_MS) await removeFolder(path);
  }
}

/** Only its owner can read it. Without the cache, it is a temporary one. */
export async function newFolder(inCache: boolean): Promise<string> {
  const within = async (parent: string): Promise<string> => {
    await mkdir(parent, { recursive: true });
    return mkdtemp(join(parent, PREFIX));
  };
  return inCache ? within(runsFolder()).catch(() => within(tmpdir())) : within(tmpdir());
}
