/** The Hub's client can fill the cache too, but it neither resumes a file nor checks it. */
import { createHash } from 'node:crypto';
import { constants, createReadStream, existsSync } from 'node:fs';
import { copyFile, link, mkdir, open, rename, rm, stat, symlink } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { downloadFile } from '@huggingface/hub';
import { TransferError, withHub, type Watch } from './connection.ts';

export interface RemoteFile {
  repository: string;
  commit: string;
  path: string;
  size: number;
  /** The SHA-256 of a large file, or Git's SHA-1 of a small one. */
  hash: string;
}

async function receive(
  { repository, commit, path, size, hash }: RemoteFile,
  draft: string,
  watch: Watch,
  onBytes: (held: number) => void,
): Promise<void> {
  // Written by position: a second process that fetches it too writes the same bytes there.
  const file = await open(draft, constants.O_WRONLY | constants.O_CREAT);
  try {
    let { size: held } = await file.stat();
    if (held >= size) return;
    await withHub(watch, async (access, heard) => {
      const url = `${access.hubUrl}/${repository}/resolve/${commit}/${encodeURI(path)}`;
      const downloadInfo = { url, size, etag: hash };
      const blob = await downloadFile({ ...access, repo: repository, path, downloadInfo });
      for await (const chunk of blob?.slice(held).stream() ?? []) {
        heard();
        await file.write(chunk, 0, chunk.length, held);
        held += chunk.length;
        if (held > size) break;
        onBytes(held);
      }
    });
    await file.datasync();
  } finally {
    await file.close();
  }
}

async function hashOf(path: string, { size, hash }: RemoteFile): Promise<string> {
  const digest =
    hash.length === 64 ? createHash('sha256') : createHash('sha1').update(`blob ${size}\0`);
  for await (const chunk of createReadStream(path)) digest.update(chunk as Buffer);
  return digest.digest('hex');
}

async function verify(remote: RemoteFile, draft: string): Promise<void> {
  const { size } = await stat(draft);
  if (size < remote.size) throw new TransferError('the connection was lost', { passing: true });
  if (size === remote.size && remote.hash === (await hashOf(draft, remote))) return;
  await rm(draft, { force: true });
  const measure = size === remote.size ? 'checksum' : 'length';
  throw new TransferError(`it arrived damaged, with the wrong ${measure}`, { passing: true });
}

/** Windows allows symbolic links only in developer mode, and FAT has no links at all. */
async function place(blob: string, target: string): Promise<void> {
  await mkdir(dirname(target), { recursive: true });
  await rm(target, { force: true });
  await symlink(relative(dirname(target), blob), target)
    .catch(() => link(blob, target))
    .catch(async () => {
      if (existsSync(target)) return;
      await copyFile(blob, `${target}.incomplete`);
      await rename(`${target}.incomplete`, target);
    });
}

/** One try at bringing the whole, checked file into its snapshot, going on from what is there. */
export async function transferFile(
  remote: RemoteFile,
  repositoryFolder: string,
  watch: Watch,
  onBytes: (held: number) => void,
): Promise<void> {
  const target = join(repositoryFolder, 'snapshots', remote.commit, remote.path);
  if (existsSync(target)) return;
  const blob = join(repositoryFolder, 'blobs', remote.hash);
  // Python's client appends to `.incomplete`, under a lock of its own.
  const draft = `${blob}.winnow.incomplete`;
  if (!existsSync(blob)) {
    await mkdir(dirname(blob), { recursive: true });
    await receive(remote, draft, watch, onBytes);
    try {
      await verify(remote, draft);
      await rename(draft, blob);
    } catch (error) {
      if (!existsSync(blob)) throw error;
    }
  }
  await place(blob, target);
}
