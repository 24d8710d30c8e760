import type { ByteSource } from './source.ts';
import { openArchive } from './zip-archive.ts';

/** Can be read any number of times, at once, until its zip is closed. Reads check the checksum. */
export interface ZipEntry {
  /** The path inside the zip, with `/`. */
  name: string;
  size: number;
  crc32: number;
  /** The bytes as they were zipped. */
  read(): Promise<Buffer>;
  /** The same bytes, piece by piece. */
  chunks(): AsyncGenerator<Buffer>;
  /** The content as a stream, gunzipped if need be. An empty file is an `InputError`. */
  source(): Promise<ByteSource>;
}

export interface Zip {
  /** Files only, with distinct names, in the zip's own order. */
  entries: ZipEntry[];
  /** Optional: an open zip does not keep the process alive. */
  close(): void;
}

export function isZip({ head }: ByteSource): boolean {
  return ['504b0304', '504b0506'].includes(head.toString('hex', 0, 4));
}

/** Lists a zip. One that is damaged, encrypted or built to exhaust memory is an `InputError`. */
export async function openZip(source: ByteSource): Promise<Zip> {
  const { readDirectory } = await import('./zip-directory.ts');
  const archive = await openArchive(source);
  try {
    return { entries: await readDirectory(archive), close: archive.close };
  } catch (error) {
    archive.close();
    throw error;
  }
}

/** The name of the first entry, which rules most zips out of a format without listing them. */
export function firstNameIn({ head }: ByteSource): string {
  return head.length < 30 ? '' : head.toString('utf8', 30, 30 + head.readUInt16LE(26));
}

export async function withZip<T>(source: ByteSource, use: (zip: Zip) => T): Promise<Awaited<T>> {
  const zip = await openZip(source);
  try {
    return await use(zip);
  } finally {
    zip.close();
  }
}
