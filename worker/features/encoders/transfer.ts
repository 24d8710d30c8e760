import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Connection, requireSuccess, TransferError, type RemoteFile, type Watch } from './hub.ts';

/** Kept beside a file under way, to tell whether its bytes are the start of what is served now. */
interface Origin {
  /** What the Hub called the file. */
  etag?: string;
  /** What the server that sent the bytes called it, for `If-Range`. */
  validator?: string;
}

export function originPath(path: string): string {
  return `${path}.origin`;
}

/** What is on the disk of this very version of the file. */
async function heldPart(remote: RemoteFile, path: string): Promise<Origin & { bytes: number }> {
  try {
    const origin = JSON.parse(await readFile(originPath(path), 'utf8')) as Origin;
    if (!remote.etag || origin.etag !== remote.etag) return { bytes: 0 };
    return { ...origin, bytes: (await stat(path)).size };
  } catch {
    return { bytes: 0 };
  }
}

async function discard(path: string): Promise<void> {
  await rm(path, { force: true });
  await rm(originPath(path), { force: true });
}

async function startAfresh(remote: RemoteFile, path: string, { headers }: Response): Promise<void> {
  const etag = headers.get('etag');
  // `If-Range` does not take a weak tag.
  const validator = etag && !etag.startsWith('W/') ? etag : undefined;
  await discard(path);
  await mkdir(dirname(path), { recursive: true });
  await writeFile(originPath(path), JSON.stringify({ etag: remote.etag, validator }));
}

async function receive(
  remote: RemoteFile,
  path: string,
  connection: Connection,
  onBytes: (held: number) => void,
): Promise<void> {
  const held = await heldPart(remote, path);
  let { bytes } = held;
  if (bytes === remote.size) return onBytes(bytes);
  const headers: Record<string, string> = {};
  if (bytes > 0) headers.range = `bytes=${bytes}-`;
  if (bytes > 0 && held.validator) headers['if-range'] = held.validator;
  const response = await connection.request(remote.url, { headers });

  const partial = response.status === 206;
  const continues = response.headers.get('content-range')?.startsWith(`bytes ${bytes}-`);
  if (response.status === 416 || (partial && !continues)) {
    await discard(path);
    throw new TransferError('the server sent the wrong part of it', { passing: true });
  }
  requireSuccess(response);
  if (!partial || bytes === 0) {
    bytes = 0;
    await startAfresh(remote, path, response);
  }

  const file = await open(path, 'a');
  try {
    for await (const chunk of connection.chunks(response)) {
      await file.appendFile(chunk);
      bytes += chunk.length;
      if (bytes > (remote.size ?? Infinity)) break;
      onBytes(bytes);
    }
    await file.datasync();
  } finally {
    await file.close();
  }
}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

async function verify(remote: RemoteFile, path: string): Promise<void> {
  const { size } = await stat(path);
  const expected = remote.size ?? size;
  if (size < expected) throw new TransferError('the connection was lost', { passing: true });
  if (size === expected && (!remote.sha256 || remote.sha256 === (await sha256Of(path)))) return;
  await discard(path);
  const measure = size === expected ? 'SHA-256' : 'length';
  throw new TransferError(`it arrived damaged, with the wrong ${measure}`, { passing: true });
}

/** One try at bringing `path` to the whole, checked file, going on from what is there. */
export async function transferFile(
  remote: RemoteFile,
  path: string,
  watch: Watch,
  onBytes: (held: number) => void,
): Promise<void> {
  const connection = new Connection(watch);
  try {
    await receive(remote, path, connection, onBytes);
  } finally {
    connection.close();
  }
  await verify(remote, path);
}
