import { arrayFormats } from './arrays/formats.ts';
import { refuseForeign } from './foreign.ts';
import type { Format } from './format.ts';
import { recordFormats } from './records/formats.ts';
import { openSource, type ByteSource } from './source.ts';
import type { ReadOptions, Table } from './table.ts';

const formats = [...arrayFormats, ...recordFormats];

/** The format whose signature the content carries, if any. */
export async function signedFormat(source: ByteSource): Promise<Format | undefined> {
  for (const format of formats) if (await format.recognises(source)) return format;
  return undefined;
}

async function readerOf(source: ByteSource): Promise<Format['read']> {
  const signed = await signedFormat(source);
  if (signed) return signed.read;
  refuseForeign(source);
  const promised = formats.find((format) => format.extensions.includes(source.extension));
  // Delimited text has no signature and goes by any name, so it takes what is left.
  return promised?.read ?? (await import('./csv/read.ts')).readCsv;
}

/**
 * Reads any supported file, gzipped or not. Content decides the format before the name does.
 * Whatever is wrong with the file is an `InputError`.
 */
export async function readTables(source: ByteSource, options: ReadOptions): Promise<Table[]> {
  const read = await readerOf(source);
  return [await read(source, options)].flat();
}

/** The first table of the file at `path`. */
export async function readTable(path: string, options: ReadOptions): Promise<Table> {
  return (await readTables(await openSource(path), options))[0];
}
