import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import type { Recipe } from '../../../protocol/methods/results.ts';
import type { Job } from '../../compute/job.ts';
import { stampOf } from '../../formats/source.ts';

/** A file or folder that was read. Hashing it waits until a recipe needs that. */
export interface Fingerprinter {
  path: string;
  fingerprint(job?: Job): Promise<Recipe['inputs'][number]>;
  /** Throws if a file is no longer the one that was read. */
  requireUnchanged(): Promise<void>;
}

const BATCH = 32;
const BLOCK_BYTES = 2 ** 20;

/** For work on many small files, which is several times quicker when a few are under way at once. */
export async function inBatches<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let at = 0; at < items.length; at += BATCH)
    results.push(...(await Promise.all(items.slice(at, at + BATCH).map(work))));
  return results;
}

async function hashFile(path: string, job?: Job): Promise<string> {
  const hash = createHash('sha256');
  const found = await stat(path);
  // Reading a pipe that lies in a folder would never end.
  if (!found.isFile()) throw new InputError(`${basename(path)} is not a file, so it has no hash.`);
  if (found.size <= BLOCK_BYTES) return hash.update(await readFile(path)).digest('hex');
  for await (const chunk of createReadStream(path, { highWaterMark: BLOCK_BYTES })) {
    job?.throwIfCancelled();
    hash.update(chunk);
  }
  return hash.digest('hex');
}

/** The hash of a listing of hashes and names, as `sha256sum` prints one. */
async function hashFolder(path: string, names: string[], job?: Job): Promise<string> {
  const lines = await inBatches(names.toSorted(), async (name) => {
    const hash = await hashFile(resolve(path, name), job).catch(() => 'unreadable');
    job?.throwIfCancelled();
    return `${hash}  ${name}\n`;
  });
  return createHash('sha256').update(lines.join('')).digest('hex');
}

/** For a folder, `files` are those in it that were used. */
export async function fingerprinter(
  path: string,
  files?: { name: string }[],
): Promise<Fingerprinter> {
  const [file, stamp] = [basename(resolve(path)), await stampOf(path)];
  const requireUnchanged = async (): Promise<void> => {
    if (files || (await stampOf(path)) === stamp) return;
    throw new InputError(`${file} has changed or moved since it was opened. Open it again.`);
  };
  return {
    path,
    requireUnchanged,
    async fingerprint(job) {
      await requireUnchanged();
      const names = files?.map(({ name }) => name);
      const sha256 = await (names ? hashFolder(path, names, job) : hashFile(path, job));
      return { file, sha256 };
    },
  };
}
