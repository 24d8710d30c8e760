import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { closeSync } from 'node:fs';
import { InputError } from '../../../../protocol/errors.ts';
import type { ImageColumn, TextColumn } from '../../table.ts';
import { accessTo } from '../random-access.ts';
import { appendScratch, openScratch } from '../scratch-file.ts';

/** A column's bytes beyond this go to a temporary file, since pictures can outgrow memory. */
const HELD_BYTES = 1 << 24;

const pictureSignature =
  /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*|BM.{4}\0{4}|.{4}ftyp(avi[fs]|hei[cx]|mif1))/s;

const scratchFiles = new FinalizationRegistry<number>(closeSync);

type Entry = Buffer | { descriptor: number; offset: number; length: number; stamp: string };

/** Collects binary cells, which turn out to be pictures or text. */
export class ByteStore {
  pictures = 0;
  private readonly file: string;
  private readonly entries = new Map<number, Entry>();
  private held = 0;
  private spilled = 0;
  private descriptor: number | undefined;

  constructor(file: string) {
    this.file = file;
  }

  get count(): number {
    return this.entries.size;
  }

  /** Copies `bytes`. */
  add(row: number, bytes: Buffer): void {
    const { length } = bytes;
    if (pictureSignature.test(bytes.toString('latin1', 0, 12))) this.pictures++;
    if (this.held + length <= HELD_BYTES) {
      this.held += length;
      this.entries.set(row, Buffer.from(bytes));
      return;
    }
    if (this.descriptor === undefined) {
      this.descriptor = openScratch(this.file);
      scratchFiles.register(this, this.descriptor);
    }
    const { descriptor } = this;
    appendScratch(this.file, descriptor, bytes);
    this.entries.set(row, { descriptor, offset: this.spilled, length, stamp: digest(bytes) });
    this.spilled += length;
  }

  asPictures(paths: (string | null)[]): Omit<ImageColumn, 'name'> {
    return {
      kind: 'image',
      values: paths,
      read: async (row) => {
        const bytes = this.bytesOf(row);
        if (!bytes) throw new InputError('the table holds no picture in this row');
        return bytes;
      },
      stamp: async (row) => {
        const entry = this.entries.get(row);
        return Buffer.isBuffer(entry) ? digest(entry) : (entry?.stamp ?? 'missing');
      },
    };
  }

  asText(rowCount: number): Omit<TextColumn, 'name'> {
    const readable = [...this.entries.keys()].every((row) => isUtf8(this.bytesOf(row) as Buffer));
    const values = Array.from(
      { length: rowCount },
      (_, row) => this.bytesOf(row)?.toString(readable ? 'utf8' : 'base64') ?? null,
    );
    return { kind: 'text', values, ...(!readable && { spells: 'bytes' }) };
  }

  private bytesOf(row: number): Buffer | undefined {
    const entry = this.entries.get(row);
    if (!entry || Buffer.isBuffer(entry)) return entry;
    return accessTo(entry.descriptor, this.spilled).read(entry.offset, entry.length);
  }
}

function digest(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64url');
}
