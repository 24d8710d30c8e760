import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, type Gunzip, type InflateRaw } from 'node:zlib';
import { InputError } from '../../protocol/errors.ts';
import { spans } from '../compute/matrix.ts';
import { sumOf } from '../compute/order.ts';

export const BLOCK_BYTES = 1 << 18;
const PACKED_BYTES = 1 << 16;
const PIECE_BYTES = 1 << 20;

/** One pass over a file's content. The caller closes it. */
export interface ByteReader {
  /** Fills `target` and returns the count written, which falls short only at the end. */
  fill(target: Uint8Array): Promise<number>;
  /** How much of the file on disk has been read, from 0 to 1. */
  fraction(): number;
  close(): Promise<void>;
}

export async function plainReader(path: string, size: number): Promise<ByteReader> {
  const fail = (error: unknown): never => explain(basename(path), error);
  const handle = await open(path).catch(fail);
  let position = 0;
  const readAt = async (target: Uint8Array, start: number): Promise<number> => {
    let filled = 0;
    while (filled < target.length) {
      const { bytesRead } = await handle
        .read(target, filled, target.length - filled, start + filled)
        .catch(fail);
      if (bytesRead === 0) break;
      filled += bytesRead;
    }
    return filled;
  };
  return {
    async fill(target) {
      // Pieces are read side by side, since filling fresh memory costs more than the disk does.
      const pieces = spans(target.length, PIECE_BYTES).map(({ start, end }) =>
        readAt(target.subarray(start, end), position + start),
      );
      const filled = sumOf(await Promise.all(pieces));
      position += filled;
      return filled;
    },
    fraction: () => Math.min(1, position / size),
    close: () => handle.close(),
  };
}

export function gzipReader(stored: ByteReader, file: string): ByteReader {
  async function* storedChunks(): AsyncGenerator<Buffer> {
    for (;;) {
      const chunk = Buffer.allocUnsafe(PACKED_BYTES);
      const count = await stored.fill(chunk);
      if (count === 0) return;
      yield chunk.subarray(0, count);
    }
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield* expanded(storedChunks(), createGunzip({ chunkSize: BLOCK_BYTES }));
    } catch (error) {
      explain(file, error);
    }
  }
  const reader = chunkReader(chunks(), stored.fraction);
  return { ...reader, close: () => reader.close().finally(stored.close) };
}

/** The output of `inflater`. Iterating it throws the error of either side. */
export function expanded(
  packed: AsyncIterable<Buffer>,
  inflater: Gunzip | InflateRaw,
): AsyncIterable<Buffer> {
  return pipeline(Readable.from(packed, { highWaterMark: 1 }), inflater, () => undefined);
}

export function chunkReader(chunks: AsyncGenerator<Buffer>, fraction: () => number): ByteReader {
  let pending: Buffer = Buffer.alloc(0);
  return {
    async fill(target) {
      let filled = 0;
      while (filled < target.length) {
        if (pending.length === 0) {
          const next = await chunks.next();
          if (next.done) break;
          pending = next.value;
        }
        const copied = pending.copy(target, filled);
        pending = pending.subarray(copied);
        filled += copied;
      }
      return filled;
    },
    fraction,
    close: async () => void (await chunks.return(undefined)),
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

/** Rethrows an error of the file system or of zlib as an `InputError`. */
export function explain(file: string, error: unknown): never {
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  throw new InputError(`${file}: ${causes[code] ?? `the file cannot be read (${code}).`}`);
}
