import { once } from 'node:events';
import { Readable } from 'node:stream';
import ZipStream from 'zip-stream';
import type { Chunks } from '../files/chunks.ts';
import type { Entry } from './entries.ts';

/** The earliest date that a zip can hold. A fixed one makes the same export the same bytes. */
const DATE = new Date(Date.UTC(1980, 0, 1));

/** A zip of `entries`, in Zip64 where sizes or counts need it. */
export async function* zipChunks(entries: AsyncIterable<Entry>): Chunks {
  const zip = new ZipStream({ highWaterMark: 1 << 18 });
  const abandoned = new AbortController();
  feed(zip, entries, abandoned.signal).catch((error: Error) => zip.destroy(error));
  try {
    yield* zip as AsyncIterable<Buffer>;
  } finally {
    abandoned.abort();
  }
}

async function feed(
  zip: ZipStream,
  entries: AsyncIterable<Entry>,
  signal: AbortSignal,
): Promise<void> {
  for await (const { name, content, compressible } of entries) {
    signal.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      const source =
        content instanceof Uint8Array
          ? Buffer.from(content.buffer, content.byteOffset, content.length)
          : Readable.from(content, { objectMode: false }).once('error', reject);
      const details = { name, date: DATE, store: !compressible };
      zip.entry(source, details, (error) => (error ? reject(error) : resolve()));
    });
    // The library takes a buffer at once, however full it is.
    const stream = zip as unknown as NodeJS.EventEmitter & { writableNeedDrain: boolean };
    if (stream.writableNeedDrain) await once(stream, 'drain', { signal });
  }
  zip.finalize();
}
