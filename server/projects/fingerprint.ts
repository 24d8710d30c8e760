import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { SAMPLE } from '../../protocol/dataset.ts';
import { Job } from '../../worker/compute/job.ts';
import { fingerprinter, inBatches } from '../../worker/dataset/fingerprints.ts';
import { folderOnDisk } from '../../worker/dataset/folder.ts';
import { filesUsedIn } from '../../worker/dataset/inputs.ts';
import { packageRoot } from '../../worker/compute/installation.ts';
import type { Source } from './contents.ts';

export type Fingerprint = Pick<Source, 'isFolder' | 'sha256' | 'stamp'>;

/** Absolute, and through no linked folder, so that the way between two files is the true one. */
export function settledPath(path: string): string {
  const absolute = resolve(path);
  try {
    return join(realpathSync.native(dirname(absolute)), basename(absolute));
  } catch {
    return dirname(absolute) === absolute
      ? absolute
      : join(settledPath(dirname(absolute)), basename(absolute));
  }
}

/** The time of the last change of status is in it because, unlike the other, no tool sets it back. */
async function stampOfFiles(root: string, names: string[]): Promise<string> {
  const stamps = await inBatches(names, async (name) => {
    const found = await stat(join(root, name), { bigint: true }).catch(() => undefined);
    return found ? `${name} ${found.size} ${found.mtimeNs} ${found.ctimeNs} ${found.ino}` : name;
  });
  return createHash('sha256').update(stamps.join('\n')).digest('hex').slice(0, 32);
}

/** Null where there is no file or folder. The content is read only if `known` may not hold. */
export async function fingerprintOf(
  source: string,
  known?: Fingerprint | null,
  job = new Job(),
): Promise<Fingerprint | null> {
  const path = source === SAMPLE ? join(packageRoot, 'assets', 'sample') : source;
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile() && !found?.isDirectory()) return null;
  const isFolder = found.isDirectory();
  const files = isFolder ? filesUsedIn(await folderOnDisk(path, job)) : undefined;
  const stamp = await stampOfFiles(path, files?.map(({ name }) => name) ?? ['']);
  if (stamp === known?.stamp) return { isFolder, sha256: known.sha256, stamp };
  const { sha256 } = await (await fingerprinter(path, files)).fingerprint(job);
  return { isFolder, sha256, stamp };
}
