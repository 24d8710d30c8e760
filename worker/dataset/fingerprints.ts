import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import type { Recipe } from '../../protocol/results.ts';

/** A file as it stood when it was read. */
export interface Stamp {
  path: string;
  state: string;
}

export async function stampOf(path: string): Promise<Stamp> {
  const found = await stat(path).catch(() => undefined);
  return { path, state: found ? `${found.size} ${found.mtimeMs}` : 'missing' };
}

/** Hashing waits until a recipe needs it, so it first makes sure that the file is still the same. */
export async function fingerprintOf({ path, state }: Stamp): Promise<Recipe['inputs'][number]> {
  const file = basename(path);
  if ((await stampOf(path)).state !== state) {
    throw new InputError(`${file} has changed or moved since it was opened. Open it again.`);
  }
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return { file, sha256: hash.digest('hex') };
}
