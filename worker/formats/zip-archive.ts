import { close, open, read } from 'node:fs';
import { promisify } from 'node:util';
import { InputError } from '../../protocol/errors.ts';
import { blocksOf, explain, type ByteSource } from './source.ts';

/** A zip is read by offset, so one that is itself gzipped or zipped must be held in memory. */
const LARGEST_HELD_GIB = 2;

/** The bytes of a zip file. Reads may overlap in time, and an idle archive holds no process up. */
export interface Archive {
  path: string;
  file: string;
  size: number;
  /** Falls short only at the end. The result must not be written to. */
  read(position: number, length: number): Promise<Buffer>;
  close(): void;
}

export function openArchive(source: ByteSource): Promise<Archive> {
  return source.size === undefined ? holdInMemory(source) : openOnDisk(source, source.size);
}

async function openOnDisk({ path, file }: ByteSource, size: number): Promise<Archive> {
  const fail = (error: unknown): never => explain(file, error);
  // A bare descriptor, since Node objects when it collects a FileHandle that was left open.
  const descriptor = await promisify(open)(path, 'r').catch(fail);
  const readAt = promisify(read);
  let closed = false;
  let users = 1;
  const release = (): void => {
    if (--users === 0) close(descriptor, () => undefined);
  };
  return {
    path,
    file,
    size,
    async read(position, length) {
      if (closed) throw new Error(`${file} was read after it was closed.`);
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
      let filled = 0;
      users++;
      try {
        while (filled < bytes.length) {
          const wanted = Math.min(bytes.length - filled, 1 << 30);
          const done = await readAt(descriptor, bytes, filled, wanted, position + filled).catch(
            fail,
          );
          if (done.bytesRead === 0) break;
          filled += done.bytesRead;
        }
      } finally {
        release();
      }
      return bytes.subarray(0, filled);
    },
    close() {
      if (!closed) release();
      closed = true;
    },
  };
}

async function holdInMemory(source: ByteSource): Promise<Archive> {
  const { path, file } = source;
  let size = 0;
  for await (const { bytes } of blocksOf(source)) {
    size += bytes.length;
    if (size <= LARGEST_HELD_GIB * 2 ** 30) continue;
    throw new InputError(
      `${file}: a zip inside another archive can be read up to ${LARGEST_HELD_GIB} GiB. ` +
        'Unpack the outer one first.',
    );
  }
  const content = Buffer.alloc(size);
  const reader = await source.open();
  await reader.fill(content).finally(reader.close);
  return {
    path,
    file,
    size,
    read: async (position, length) => content.subarray(position, position + length),
    close: () => undefined,
  };
}

export function damagedZip(file: string, cause: string): InputError {
  return new InputError(`${file}: the zip is damaged: ${cause}.`);
}
