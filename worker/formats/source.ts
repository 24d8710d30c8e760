import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import { BLOCK_BYTES, explain, gzipReader, plainReader, type ByteReader } from './byte-reader.ts';

export { BLOCK_BYTES, chunkReader, expanded, explain, type ByteReader } from './byte-reader.ts';

export const HEAD_BYTES = 1 << 16;

/** A file's content, gunzipped if need be. It can be read any number of times. */
export interface ByteSource {
  /** For an entry of a zip, a path through the zip, which the file system cannot open. */
  path: string;
  /** The name without its folder, for messages. */
  file: string;
  /** The name without `.gz` and its extension. */
  stem: string;
  /** Lower case, without the dot, ignoring `.gz`. */
  extension: string;
  /** The length of the content. Unknown in a gzip or a zip, which cannot be read by offset. */
  size: number | undefined;
  /** The first 64 KiB of the content, for recognising the format. Never empty. */
  head: Buffer;
  open(): Promise<ByteReader>;
}

export async function openSource(path: string): Promise<ByteSource> {
  const file = basename(path) || path;
  const stats = await stat(path).catch((error: unknown) => explain(file, error));
  if (stats.isDirectory()) throw new InputError(`${file}: this is a folder, not a file.`);
  if (!stats.isFile()) {
    throw new InputError(`${file}: this is a pipe or a device. Save the data to a file first.`);
  }
  return sourceOf({ path, file, size: stats.size, open: () => plainReader(path, stats.size) });
}

/** Makes a source of stored bytes, which may be gzipped. */
export async function sourceOf(
  stored: Pick<ByteSource, 'path' | 'file' | 'size' | 'open'>,
): Promise<ByteSource> {
  const { path, file } = stored;
  const openGzipped = async (): Promise<ByteReader> => gzipReader(await stored.open(), file);
  let head = await readHead(await stored.open());
  const gzipped = head[0] === 0x1f && head[1] === 0x8b;
  if (gzipped) head = await readHead(await openGzipped());
  if (head.length === 0) throw new InputError(`${file}: the file is empty.`);

  const name = file.slice(file.lastIndexOf('/') + 1);
  const [, stem = name, extension = ''] = /^(.+?)(?:\.([^.]*?))??(?:\.gz)?$/is.exec(name) ?? [];
  return {
    path,
    file,
    stem,
    extension: extension.toLowerCase(),
    size: gzipped ? undefined : stored.size,
    head,
    open: gzipped ? openGzipped : stored.open,
  };
}

/** The content in order. A block is overwritten by the next, so copy what must outlive it. */
export async function* blocksOf(
  source: ByteSource,
): AsyncGenerator<{ bytes: Buffer; fraction: number }> {
  const reader = await source.open();
  try {
    const block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
    for (let count = await reader.fill(block); count > 0; count = await reader.fill(block)) {
      yield { bytes: block.subarray(0, count), fraction: reader.fraction() };
    }
  } finally {
    await reader.close();
  }
}

async function readHead(reader: ByteReader): Promise<Buffer> {
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    return head.subarray(0, await reader.fill(head));
  } finally {
    await reader.close();
  }
}

/** Changes whenever the file does, and is cheap. */
export async function stampOf(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  return found ? `${found.size} ${found.mtimeMs}` : 'missing';
}
