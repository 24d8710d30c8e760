import { promisify } from 'node:util';
import { crc32, createInflateRaw, inflateRaw } from 'node:zlib';
import type { Entry } from 'yauzl';
import { InputError } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import { BLOCK_BYTES, chunkReader, expanded, sourceOf } from './source.ts';
import type { ByteReader, ByteSource } from './source.ts';
import { damagedZip, type Archive } from './zip-archive.ts';

export const LOCAL_HEADER_BYTES = 30;
const LOCAL_SIGNATURE = 0x04034b50;
const LARGEST_WHOLE_GIB = 2;

/** One file of a zip. A class, because millions of them must not each carry closures. */
export class PackedFile {
  readonly name: string;
  readonly size: number;
  readonly crc32: number;
  readonly offset: number;
  readonly packedSize: number;
  private readonly deflated: boolean;
  private readonly archive: Archive;

  constructor(archive: Archive, name: string, entry: Entry) {
    this.archive = archive;
    this.name = name;
    this.size = entry.uncompressedSize;
    this.crc32 = entry.crc32;
    this.offset = entry.relativeOffsetOfLocalHeader;
    this.packedSize = entry.compressedSize;
    this.deflated = entry.isCompressed() && entry.compressedSize > 0;
  }

  async read(): Promise<Buffer> {
    if (Math.max(this.size, this.packedSize) > LARGEST_WHOLE_GIB * 2 ** 30) {
      throw new InputError(
        `${this.file}: the file is over ${LARGEST_WHOLE_GIB} GiB. Unpack the zip first.`,
      );
    }
    const packed = await this.archive.read(await this.dataStart(), this.packedSize);
    const bytes = this.deflated
      ? await promisify(inflateRaw)(packed, { maxOutputLength: this.size + 1 }).catch((error) =>
          this.fail(error),
        )
      : Buffer.from(packed);
    this.verify(bytes.length, crc32(bytes));
    return bytes;
  }

  source(): Promise<ByteSource> {
    const path = `${this.archive.path}/${this.name}`;
    return sourceOf({ path, file: this.file, size: undefined, open: async () => this.reader() });
  }

  private get file(): string {
    return `${this.archive.file}/${this.name}`;
  }

  private reader(): ByteReader {
    const seen = { count: 0 };
    return chunkReader(this.chunks(seen), () => seen.count / Math.max(1, this.size));
  }

  async *chunks(seen = { count: 0 }): AsyncGenerator<Buffer> {
    const packed = this.packedChunks();
    const unpacked = this.deflated
      ? expanded(packed, createInflateRaw({ chunkSize: BLOCK_BYTES }))
      : packed;
    let checksum = 0;
    try {
      for await (const chunk of unpacked) {
        seen.count += chunk.length;
        checksum = crc32(chunk, checksum);
        // A reader that knows its length never asks for what follows the last chunk.
        if (seen.count >= this.size) this.verify(seen.count, checksum);
        yield chunk;
      }
    } catch (error) {
      this.fail(error);
    }
    this.verify(seen.count, checksum);
  }

  private async *packedChunks(): AsyncGenerator<Buffer> {
    const start = await this.dataStart();
    for (let done = 0; done < this.packedSize; done += BLOCK_BYTES) {
      yield await this.archive.read(start + done, Math.min(BLOCK_BYTES, this.packedSize - done));
    }
  }

  private async dataStart(): Promise<number> {
    const header = await this.archive.read(this.offset, LOCAL_HEADER_BYTES);
    if (header.length < LOCAL_HEADER_BYTES || header.readUInt32LE(0) !== LOCAL_SIGNATURE) {
      throw damagedZip(this.file, 'this file is not where the zip says it is');
    }
    return this.offset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
  }

  private verify(size: number, checksum: number): void {
    if (size !== this.size) throw this.wrongSize();
    if (checksum !== this.crc32) throw damagedZip(this.file, 'this file fails its checksum');
  }

  private wrongSize(): InputError {
    const declared = counted(this.size, 'byte');
    return damagedZip(this.file, `this file does not unpack to the ${declared} that it declares`);
  }

  private fail(error: unknown): never {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw this.wrongSize();
    throw code?.startsWith('Z_') ? damagedZip(this.file, 'this file cannot be unpacked') : error;
  }
}
