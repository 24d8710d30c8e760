import type { Encoding, ParquetType } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeRleBitPackedHybrid } from 'hyparquet-writer/src/encoding.js';
import { writePlain } from 'hyparquet-writer/src/plain.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import type { Leaf } from '../../formats/records/parquet/pages.ts';
import type { ColumnChunk } from './part.ts';

type PageHeader = Parameters<typeof writePageHeader>[1];

/** A value as Parquet stores it, whatever it stands for. An INT64 is a bigint. */
export type Stored = number | bigint | boolean | Uint8Array;

/** A pair of levels for each entry, and a value for each entry that is fully defined. */
export interface Entries {
  definitions: number[];
  repetitions: number[];
  values: Stored[];
}

/** Past this size a column's values are taken to be mostly distinct, as other writers do. */
const MOST_DICTIONARY_BYTES = 1 << 20;
const LONGEST_DICTIONARY_VALUE = 1 << 12;
const INT96_BYTES = 12;

/** The leaf with nothing but its physical type, under which no value is interpreted. */
export function physical({ element: { name, type, type_length }, ...levels }: Leaf): Leaf {
  return type === 'INT96'
    ? { ...levels, element: { name, type: 'FIXED_LEN_BYTE_ARRAY', type_length: INT96_BYTES } }
    : { ...levels, element: { name, type, type_length } };
}

function bitsFor(highest: number): number {
  return 32 - Math.clz32(highest);
}

/** Encodes one stored column of a row group, page by page. */
export class ChunkWriter {
  private readonly leaf: Leaf;
  private readonly pages: Uint8Array[] = [];
  private readonly encodings = new Set<Encoding>(['RLE']);
  private readonly dictionary: Stored[] = [];
  private readonly places = new Map<unknown, number>();
  /** Bytes that the dictionary may still grow by. */
  private room: number;
  private entries = 0;
  private plainSize = 0;

  /** `categories` are all kept, in their order, since readers number a categorical by them. */
  constructor(leaf: Leaf, categories?: Stored[]) {
    this.leaf = leaf;
    // A Map would take -0 for 0, and floats seldom repeat.
    const repeats = !['BOOLEAN', 'FLOAT', 'DOUBLE'].includes(leaf.element.type as ParquetType);
    this.room = categories ? Infinity : repeats ? MOST_DICTIONARY_BYTES : 0;
    for (const category of categories ?? []) this.placeOf(category);
  }

  addPage({ definitions, repetitions, values }: Entries): void {
    if (definitions.length === 0) return;
    const body = new ByteWriter();
    for (const [levels, highest] of [
      [repetitions, this.leaf.repetition],
      [definitions, this.leaf.definition],
    ] as const) {
      if (highest === 0) continue;
      const runs = new ByteWriter();
      body.appendUint32(writeRleBitPackedHybrid(runs, levels, bitsFor(highest)));
      body.appendBytes(runs.getBytes());
    }
    const isLong = (value: Stored): boolean =>
      value instanceof Uint8Array && value.length > LONGEST_DICTIONARY_VALUE;
    if (this.room < Infinity && values.some(isLong)) this.room = 0;
    const encoding = this.room > 0 && values.length > 0 ? 'RLE_DICTIONARY' : 'PLAIN';
    if (encoding === 'PLAIN') this.writeValues(body, values);
    else {
      const places = values.map((value) => this.placeOf(value));
      const width = Math.max(1, bitsFor(this.dictionary.length - 1));
      body.appendUint8(width);
      writeRleBitPackedHybrid(body, places, width);
    }
    this.entries += definitions.length;
    this.encodings.add(encoding);
    const data_page_header = {
      num_values: definitions.length,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    } as const;
    this.pages.push(this.page(body, { type: 'DATA_PAGE', data_page_header }));
  }

  finish(path: string[]): ColumnChunk {
    const lead: Uint8Array[] = [];
    if (this.dictionary.length > 0) {
      const body = new ByteWriter();
      this.writeValues(body, this.dictionary);
      const header = { num_values: this.dictionary.length, encoding: 'PLAIN' } as const;
      lead.push(this.page(body, { type: 'DICTIONARY_PAGE', dictionary_page_header: header }));
      this.encodings.add('PLAIN');
    }
    const bytes = [...lead, ...this.pages];
    const about = {
      type: this.leaf.element.type as ParquetType,
      encodings: [...this.encodings],
      path_in_schema: path,
      codec: 'SNAPPY' as const,
      num_values: BigInt(this.entries),
      total_uncompressed_size: BigInt(this.plainSize),
      total_compressed_size: BigInt(bytes.reduce((sum, { length }) => sum + length, 0)),
      data_page_offset: BigInt(lead[0]?.length ?? 0),
      dictionary_page_offset: lead.length > 0 ? 0n : undefined,
    };
    return { about, bytes };
  }

  private placeOf(value: Stored): number {
    const isBytes = value instanceof Uint8Array;
    const key = isBytes
      ? Buffer.from(value.buffer, value.byteOffset, value.length).toString('latin1')
      : value;
    let place = this.places.get(key);
    if (place === undefined) {
      this.places.set(key, (place = this.dictionary.push(value) - 1));
      this.room -= isBytes ? value.length + 4 : 8;
    }
    return place;
  }

  private writeValues(body: ByteWriter, values: Stored[]): void {
    const { type, type_length } = physical(this.leaf).element;
    writePlain(body, values, type as ParquetType, type_length);
  }

  private page(
    body: ByteWriter,
    kind: Omit<PageHeader, 'compressed_page_size' | 'uncompressed_page_size'>,
  ): Uint8Array {
    const [packed, header] = [snappyCompress(body.getBytes()), new ByteWriter()];
    const sizes = { uncompressed_page_size: body.offset, compressed_page_size: packed.length };
    writePageHeader(header, { ...kind, ...sizes });
    this.plainSize += header.offset + body.offset;
    return Buffer.concat([header.getBytes(), packed]);
  }
}
