import { randomUUID } from 'node:crypto';
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../protocol/errors.ts';

const causes: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'you may not write there',
  EPERM: 'you may not write there',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EISDIR: 'it is a folder',
};

/** Compares files, not names, so that no link or other spelling gets past. */
async function refuseSource(path: string, sources: string[]): Promise<void> {
  const [target, ...inputs] = await Promise.all(
    [path, ...sources].map((each) => stat(each, { bigint: true }).catch(() => undefined)),
  );
  if (target && inputs.some((input) => input?.ino === target.ino && input.dev === target.dev)) {
    throw new InputError(`${path} is one of the dataset's own files. Winnow never changes those.`);
  }
}

/** Replaces the file whole or not at all, and never one of `sources`. */
export async function writeOutput(
  path: string,
  bytes: Uint8Array,
  sources: string[],
): Promise<void> {
  await refuseSource(path, sources);
  const existing = await stat(path).catch(() => undefined);
  const target = existing?.isFile() ? await realpath(path) : path;
  const draft = join(dirname(target), `.${basename(target)}.${randomUUID()}.part`);
  try {
    // A pipe or a device, such as /dev/stdout, is written to and never replaced.
    if (existing && !existing.isFile()) return await writeFile(path, bytes);
    await writeFile(draft, bytes);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path} cannot be written: ${causes[code] ?? message}.`);
  }
}
