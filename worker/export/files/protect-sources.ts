import { realpath, stat } from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { isPictureName } from '../../dataset/pictures/picture-folder.ts';
import { findRecording } from '../../formats/recording/folder.ts';

/** Files are compared, not names, so that no link or other spelling gets past. */
async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats && `${stats.dev}:${stats.ino}`;
}

/** Whether the file is a table or an annotation of a folder among `sources`, which may hold a link to it. */
async function isReadFromFolder(path: string, sources: string[]): Promise<boolean> {
  const identity = (await stat(path).catch(() => undefined))?.isFile() && (await identityOf(path));
  for (const source of identity ? sources : []) {
    const isFolder = (await stat(source).catch(() => undefined))?.isDirectory();
    if (!isFolder && !/\.ya?ml$/i.test(source)) continue;
    const [{ folderOnDisk }, { watchedFiles }] = await Promise.all([
      import('../../dataset/sources/folder.ts'),
      import('../../dataset/sources/inputs.ts'),
    ]);
    const folder = isFolder ? await folderOnDisk(source, new Job()) : undefined;
    const files = (await watchedFiles({ path: source, folder }, new Job())) ?? [];
    for (const { name } of files.filter((file) => !isPictureName(file.name))) {
      if ((await identityOf(join(source, name))) === identity) return true;
    }
  }
  return false;
}

/**
 * Refuses a target that is one of `sources` or lies in a folder among them, where the next reading
 * could take it for data. Only a `.txt` file at the top of such a folder is let through, and nothing
 * in a recording.
 */
export async function protectSources(
  path: string,
  kind: 'file' | 'folder',
  sources: string[],
): Promise<void> {
  const recordings = sources
    .flatMap((source) => findRecording(source)?.runs ?? [])
    .map(({ path: run }) => run);
  const identities = new Set(await Promise.all([...sources, ...recordings].map(identityOf)));
  const recorded = new Set(await Promise.all(recordings.map(identityOf)));
  const isSource = async (place: string): Promise<boolean> => {
    const identity = await identityOf(place);
    return identity !== undefined && identities.has(identity);
  };
  const refusal = new InputError(
    `${path} is one of the dataset's own files, or another input. Winnow never changes those.`,
  );
  if (await isSource(path)) throw refusal;

  const real = await realpath(path).catch(() => undefined);
  let folder = real ? dirname(real) : await realpath(dirname(path)).catch(() => resolve(path));
  const harmless = kind === 'file' && extname(real ?? path).toLowerCase() === '.txt';
  for (let depth = 0; ; depth++, folder = dirname(folder)) {
    if (recorded.has(await identityOf(folder)))
      throw new InputError(`${path} lies inside a recorded run. Choose a place outside it.`);
    if (!(harmless && depth === 0) && (await isSource(folder))) {
      throw new InputError(
        `${path} lies inside the dataset's own folder, and would change the dataset. ` +
          'Choose a place outside it.',
      );
    }
    if (folder === dirname(folder)) break;
  }
  if (await isReadFromFolder(path, sources)) throw refusal;
}
