import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../protocol/errors.ts';

const HEAD_BYTES = 1 << 16;
const BLOCK_BYTES = 1 << 18;

/** One pass over a file's content. The caller closes it. */
export interface ByteReader {
  /** Fills `target` and returns the count written, which falls short only at the end. */
  fill(target: Uint8Array): Promise<number>;
  /** How much of the file on disk has been read, from 0 to 1. */
  fraction(): number;
  close(): Promise<void>;
}

/** A file's content, gunzipped if need be. It can be read any number of times. */
export interface ByteSource {
  path: string;
  /** The name without its folder, for messages. */
  file: string;
  /** The name without `.gz` and its extension. */
  stem: string;
  /** Lower case, without the dot, ignoring `.gz`. */
  extension: string;
  /** The length of the content. Unknown for a gzipped file, which also cannot be read by offset. */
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

  const openPlain = (): Promise<ByteReader> => plainReader(path, stats.size);
  const openGzipped = async (): Promise<ByteReader> => gzipReader(path, stats.size);
  let head = await readHead(await openPlain());
  const gzipped = head[0] === 0x1f && head[1] === 0x8b;
  if (gzipped) head = await readHead(await openGzipped());
  if (head.length === 0) throw new InputError(`${file}: the file is empty.`);

  const [, stem = file, extension = ''] = /^(.+?)(?:\.([^.]*?))??(?:\.gz)?$/is.exec(file) ?? [];
  return {
    path,
    file,
    stem,
    extension: extension.toLowerCase(),
    size: gzipped ? undefined : stats.size,
    head,
    open: gzipped ? openGzipped : openPlain,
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

async function plainReader(path: string, size: number): Promise<ByteReader> {
  const fail = (error: unknown): never => explain(basename(path), error);
  const handle = await open(path).catch(fail);
  let position = 0;
  return {
    async fill(target) {
      let filled = 0;
      while (filled < target.length) {
        const wanted = Math.min(target.length - filled, 1 << 30);
        const { bytesRead } = await handle.read(target, filled, wanted, position).catch(fail);
        if (bytesRead === 0) break;
        filled += bytesRead;
        position += bytesRead;
      }
      return filled;
    },
    fraction: () => Math.min(1, position / size),
    close: () => handle.close(),
  };
}

function gzipReader(path: string, size: number): ByteReader {
  const gunzip = createGunzip({ chunkSize: BLOCK_BYTES });
  // A failure of either stream surfaces through the iterator, so the callback has nothing to do.
  pipeline(createReadStream(path), gunzip, () => undefined);
  const chunks: AsyncIterator<Buffer> = gunzip[Symbol.asyncIterator]();
  let pending: Buffer = Buffer.alloc(0);
  return {
    async fill(target) {
      let filled = 0;
      while (filled < target.length) {
        if (pending.length === 0) {
          const next = await chunks.next().catch((error) => explain(basename(path), error));
          if (next.done) break;
          pending = next.value;
        }
        const copied = pending.copy(target, filled);
        pending = pending.subarray(copied);
        filled += copied;
      }
      return filled;
    },
    fraction: () => Math.min(1, gunzip.bytesWritten / size),
    close: async () => void gunzip.destroy(),
  };
}

const causes: Record<string, string> = {
  ENOENT: 'there is no such file.',
  ENOTDIR: 'there is no such file.',
  EACCES: 'you do not have permission to read this file.',
  EPERM: 'you do not have permission to read this file.',
  EBUSY: 'another program has locked this file. Close it there and try again.',
  Z_BUF_ERROR: 'the gzip data ends early. The file was probably copied or downloaded only in part.',
  Z_DATA_ERROR: 'the gzip data is damaged.',
};

function explain(file: string, error: unknown): never {
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  throw new InputError(`${file}: ${causes[code] ?? `the file cannot be read (${code}).`}`);
}
