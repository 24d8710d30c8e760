import { requireMemory } from '../compute/memory.ts';
import { arrayFormats } from './arrays/formats.ts';
import { refuseForeign } from './foreign.ts';
import type { Format } from './format.ts';
import { recordFormats } from './records/formats.ts';
import { openSource, type ByteSource } from './source.ts';
import type { ReadOptions, Table } from './table.ts';

/** A number of 20 characters takes 4 bytes, and nothing else in a text file shrinks as much. */
const LEAST_BYTES_PER_CHARACTER = 0.2;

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
  // Binary formats hold zero bytes from the start, and their size says little.
  if (source.size !== undefined && !source.head.includes(0)) {
    requireMemory(source.size * LEAST_BYTES_PER_CHARACTER, `${source.file}: reading the file`);
  }
  return [await read(source, options)].flat().map((table) => ({
    ...table,
    origin: { source, names: table.columns.map(({ name }) => name) },
  }));
}

/** The first table of the file at `path`. */
export async function readTable(path: string, options: ReadOptions): Promise<Table> {
  return (await readTables(await openSource(path), options))[0];
}
