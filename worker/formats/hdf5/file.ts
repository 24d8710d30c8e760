import h5wasm, { type File } from 'h5wasm';
import { InputError, WinnowError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { withRandomAccess } from '../records/random-access.ts';
import type { ByteSource } from '../source.ts';

/**
 * This is the build for browsers, whose file system is in memory. The one for Node sees the disk,
 * where an HDF5 file could name any other file as the place of its values.
 */
export const library: Awaited<typeof h5wasm.ready> = await h5wasm.ready;
library.activate_throwing_error_handler();

/** The parts of Emscripten's in-memory file that say how long it is and give its bytes. */
interface MemoryFile {
  usedBytes: number;
  stream_ops: {
    read(stream: unknown, heap: Int8Array, at: number, length: number, position: number): number;
  };
}

let opened = 0;

/** The innermost cause in the library's stack of errors. */
function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : '';
  if (/truncated file/.test(message))
    return 'the HDF5 file ends early. It was probably copied or downloaded only in part';
  if (/external raw data/.test(message)) return 'its values lie in other files, which are not read';
  const cause = [...message.matchAll(/ in \w+\(\): (.+)/g)].at(-1)?.[1];
  return `the HDF5 file is damaged${cause ? `: ${cause}` : ''}`;
}

/** Opens the file without loading it: the library's reads are passed on to the source. */
export function withHdf5<T>(
  source: ByteSource,
  job: Job,
  use: (file: File) => Promise<T>,
): Promise<T> {
  return withRandomAccess(source, job, async (access) => {
    const { FS } = library;
    const path = `/source-${opened++}`;
    FS.writeFile(path, new Uint8Array());
    const node = FS.lookupPath(path, {}).node as unknown as MemoryFile;
    node.usedBytes = access.size;
    node.stream_ops = {
      ...node.stream_ops,
      read(_stream, heap, at, length, position) {
        const count = Math.min(length, access.size - position);
        if (count <= 0) return 0;
        heap.set(access.read(position, count), at);
        return count;
      },
    };
    try {
      const file = new h5wasm.File(path, 'r');
      return await use(file).finally(() => file.close());
    } catch (error) {
      if (error instanceof WinnowError) throw error;
      throw new InputError(`${source.file}: ${causeOf(error)}.`);
    } finally {
      FS.unlink(path);
    }
  });
}
