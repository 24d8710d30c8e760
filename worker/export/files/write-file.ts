import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { toTheEnd, type Chunks } from './chunks.ts';
import { sweepDrafts, withDraft } from './drafts.ts';
import { protectSources } from './protect-sources.ts';

export { draftIn } from './drafts.ts';

const causes: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'you may not write there',
  EPERM: 'you may not write there',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your share of the disk is used up',
  EFBIG: 'it would be larger than this disk or account allows',
  EISDIR: 'it is a folder',
  EBUSY: 'another program has it open',
  ENAMETOOLONG: 'the name is too long',
};

/** Node has no name for a spent quota, and gives only the system's number. */
function codeOf(error: unknown): string {
  const { code = '', errno } = error as NodeJS.ErrnoException;
  return errno === -constants.errno.EDQUOT ? 'EDQUOT' : code;
}

/** The file system's complaint in the curator's words. Any other error stays as it is. */
export function writeFailure(path: string, error: unknown): unknown {
  const { syscall, message } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  return new InputError(`${path} cannot be written: ${causes[codeOf(error)] ?? message}.`);
}

/** What a disk answers that has no way to flush. */
const CANNOT_FLUSH = ['EINVAL', 'ENOTSUP', 'ENOSYS'];

/** A network disk may say that it is full only when it is flushed. */
async function writeFlushed(
  path: string,
  content: Uint8Array | Chunks,
  mode: number | undefined,
): Promise<void> {
  const file = await open(path, 'wx');
  try {
    // Some disks have no permissions to keep.
    if (mode !== undefined) await file.chmod(mode).catch(() => {});
    await writeFile(file, content);
    await file.sync().catch((error: unknown) => {
      if (!CANNOT_FLUSH.includes(codeOf(error))) throw error;
    });
  } finally {
    await file.close();
  }
}

/** Makes a rename in `folder` outlast a power cut. Windows and some disks cannot. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

/**
 * Replaces the file whole or not at all, by way of `draft`, which must be free and on the same
 * disk. It is on the disk when this resolves.
 */
export async function replaceFile(
  path: string,
  content: Uint8Array | Chunks,
  draft: string,
): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    await writeFlushed(draft, content, existing?.mode);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
  await flushFolder(dirname(path));
}

/** Writes as `replaceFile` does, through any link, and never changes `sources` (files or folders). */
export async function writeOutput(
  path: string,
  content: Uint8Array | Chunks,
  sources: string[],
): Promise<void> {
  await protectSources(path, 'file', sources);
  const existing = await stat(path).catch(() => undefined);
  try {
    // A pipe or a device, such as /dev/stdout, is written to and never replaced.
    if (existing && !existing.isFile()) return await writeFile(path, content);
    const target = existing ? await realpath(path) : path;
    sweepDrafts(dirname(target));
    await withDraft(dirname(target), (draft) => replaceFile(target, content, draft));
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** A path, or a stream that is left open. */
export type Destination = string | Writable;

/** To a path as `writeOutput` does, or to a stream. */
export function writeChunks(
  target: Destination,
  content: Chunks | string | Uint8Array,
  sources: string[],
  job: Job,
): Promise<void> {
  const isWhole = typeof content === 'string' || content instanceof Uint8Array;
  const chunks = toTheEnd(isWhole ? [content] : content, job);
  return typeof target === 'string'
    ? writeOutput(target, chunks, sources)
    : writeToStream(target, chunks);
}

/** Waits for each chunk to be taken, and leaves the stream open. */
async function writeToStream(stream: Writable, chunks: Chunks): Promise<void> {
  // A failed write rejects below, and is emitted too, at a later time.
  const ignore = (): void => {};
  stream.once('error', ignore);
  try {
    for await (const chunk of chunks) {
      await new Promise<void>((resolve, reject) => {
        stream.write(chunk, (error) => (error ? reject(error) : resolve()));
      });
    }
  } finally {
    if (!stream.errored) stream.off('error', ignore);
  }
}
