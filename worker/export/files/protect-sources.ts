import { realpath, stat } from 'node:fs/promises';
import { dirname, extname, resolve } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';

/** Files are compared, not names, so that no link or other spelling gets past. */
async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats && `${stats.dev}:${stats.ino}`;
}

/**
 * Refuses a target that is one of `sources` or lies in a folder among them, where the next reading
 * could take it for data. Only a `.txt` file at the top of such a folder is let through.
 */
export async function protectSources(
  path: string,
  kind: 'file' | 'folder',
  sources: string[],
): Promise<void> {
  const identities = new Set(await Promise.all(sources.map(identityOf)));
  const isSource = async (place: string): Promise<boolean> => {
    const identity = await identityOf(place);
    return identity !== undefined && identities.has(identity);
  };
  if (await isSource(path)) {
    throw new InputError(`${path} is one of the dataset's own files. Winnow never changes those.`);
  }

  const real = await realpath(path).catch(() => undefined);
  let folder = real ? dirname(real) : await realpath(dirname(path)).catch(() => resolve(path));
  const harmless = kind === 'file' && extname(real ?? path).toLowerCase() === '.txt';
  for (let depth = 0; ; depth++, folder = dirname(folder)) {
    if (!(harmless && depth === 0) && (await isSource(folder))) {
      throw new InputError(
        `${path} lies inside the dataset's own folder, and would change the dataset. ` +
          'Choose a place outside it.',
      );
    }
    if (folder === dirname(folder)) return;
  }
}
