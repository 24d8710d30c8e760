import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { SAMPLE } from '../../../protocol/dataset/dataset.ts';
import { packageRoot } from '../../compute/installation.ts';
import { Job } from '../../compute/job.ts';
import { fingerprinter, inBatches } from './fingerprints.ts';
import { folderOnDisk } from './folder.ts';
import { filesUsedIn, watchedFiles } from './inputs.ts';

export interface SourceFingerprint {
  isFolder: boolean;
  sha256: string;
  /** While it stays the same, the hash need not be taken again. */
  stamp?: string;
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
  known?: Omit<SourceFingerprint, 'isFolder'> | null,
  job = new Job(),
): Promise<SourceFingerprint | null> {
  const path = source === SAMPLE ? join(packageRoot, 'assets', 'sample') : source;
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile() && !found?.isDirectory()) return null;
  const isFolder = found.isDirectory();
  const folder = isFolder ? await folderOnDisk(path, job) : undefined;
  const files = await watchedFiles({ path, folder }, job);
  const stamp = await stampOfFiles(path, files?.map(({ name }) => name) ?? ['']);
  if (stamp === known?.stamp) return { isFolder, sha256: known.sha256, stamp };
  const { sha256 } = await (await fingerprinter(path, files)).fingerprint(job);
  // Up to version 0.5, projects and recipes knew a folder without its files of boxes.
  const plain = folder && known && known.sha256 !== sha256 ? filesUsedIn(folder) : undefined;
  if (known && plain && plain.length !== files?.length) {
    const earlier = await (await fingerprinter(path, plain)).fingerprint(job);
    if (earlier.sha256 === known.sha256) return { isFolder, sha256: known.sha256, stamp };
  }
  return { isFolder, sha256, stamp };
}
