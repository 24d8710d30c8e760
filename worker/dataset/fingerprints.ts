import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import type { Recipe } from '../../protocol/results.ts';
import { stampOf } from '../formats/source.ts';

/** A file or folder that was read. Hashing it waits until a recipe needs that. */
export interface Fingerprinter {
  path: string;
  fingerprint(): Promise<Recipe['inputs'][number]>;
  /** Throws if a file is no longer the one that was read. */
  requireUnchanged(): Promise<void>;
}

async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest('hex');
}

/** The hash of a listing of hashes and names, as `sha256sum` prints one. */
async function hashFolder(path: string, names: string[]): Promise<string> {
  const hash = createHash('sha256');
  for (const name of names.toSorted()) {
    hash.update(`${await hashFile(resolve(path, name)).catch(() => 'unreadable')}  ${name}\n`);
  }
  return hash.digest('hex');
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
    async fingerprint() {
      await requireUnchanged();
      const sha256 = await (files
        ? hashFolder(
            path,
            files.map(({ name }) => name),
          )
        : hashFile(path));
      return { file, sha256 };
    },
  };
}
