import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { blocksOf, type ByteSource } from '../source.ts';
import { appendScratch, openScratch } from './scratch-file.ts';

const MOST_UNPACKED_GB = 32;

export interface RandomAccess {
  size: number;
  /** A buffer of its own, aligned for any typed array. A range outside the file throws. */
  read(offset: number, length: number): Buffer;
}

/** Content that cannot be read by offset is first unpacked to a temporary file. */
export async function withRandomAccess<T>(
  source: ByteSource,
  job: Job,
  use: (access: RandomAccess) => Promise<T>,
): Promise<T> {
  const descriptor =
    source.size === undefined ? openScratch(source.file) : openSync(source.path, 'r');
  try {
    return await use(accessTo(descriptor, source.size ?? (await unpack(source, descriptor, job))));
  } finally {
    closeSync(descriptor);
  }
}

export function accessTo(descriptor: number, size: number): RandomAccess {
  return {
    size,
    read(offset, length) {
      if (!(offset >= 0 && length >= 0 && offset + length <= size)) {
        throw new Error('it refers to bytes beyond the end of the file');
      }
      const bytes = Buffer.allocUnsafeSlow(length);
      for (let filled = 0; filled < length;) {
        const wanted = Math.min(length - filled, 1 << 30);
        const count = readSync(descriptor, bytes, filled, wanted, offset + filled);
        if (count === 0) throw new Error('the file shrank while it was read');
        filled += count;
      }
      return bytes;
    },
  };
}

async function unpack(source: ByteSource, descriptor: number, job: Job): Promise<number> {
  let size = 0;
  for await (const { bytes, fraction } of blocksOf(source)) {
    job.progress(`Unpacking ${source.file}`, fraction);
    size += bytes.length;
    if (size > MOST_UNPACKED_GB * 1e9) {
      throw new InputError(
        `${source.file}: it unpacks to more than ${MOST_UNPACKED_GB} GB. Unpack it first.`,
      );
    }
    appendScratch(source.file, descriptor, bytes);
  }
  return size;
}
