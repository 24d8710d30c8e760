import { refuseForeign } from './foreign.ts';
import { isNpy, readNpy } from './npy.ts';
import { openSource, type ByteSource } from './source.ts';
import type { ReadOptions, Table } from './table.ts';

interface Format {
  /** Whether the first bytes carry this format's signature. */
  recognises(head: Buffer): boolean;
  /** Names that promise this format, so that a damaged file gets this reader's message. */
  extensions: string[];
  /** A reader that needs a heavy library is imported here, on first use. */
  read(source: ByteSource, options: ReadOptions): Promise<Table>;
}

const formats: Format[] = [{ recognises: isNpy, extensions: ['npy'], read: readNpy }];

/**
 * Reads any supported file, gzipped or not. Content decides the format before the name does.
 * Whatever is wrong with the file is an `InputError`.
 */
export async function readTable(path: string, options: ReadOptions): Promise<Table> {
  const source = await openSource(path);
  const signed = formats.find((format) => format.recognises(source.head));
  if (signed) return signed.read(source, options);
  refuseForeign(source);
  const promised = formats.find((format) => format.extensions.includes(source.extension));
  if (promised) return promised.read(source, options);
  // Delimited text has no signature and goes by any name, so it takes what is left.
  return (await import('./csv/read.ts')).readCsv(source, options);
}
