import type { ColumnMetaData, Encoding, PageHeader, SchemaElement } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { readDataPage } from 'hyparquet/src/datapage.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { widenHalves } from '../../npy-values.ts';
import { decompress } from '../decompress.ts';
import type { RandomAccess } from '../random-access.ts';
import type { List, Numbers } from '../value.ts';
import { decodeRuns } from './runs.ts';
import { interpret } from './types.ts';

const USUAL_HEADER_BYTES = 1 << 10;
const LONGEST_HEADER = 1 << 24;
const MOST_PAGE_VALUES = 1 << 29;

/** A stored column, with the highest definition and repetition level that its path allows. */
export interface Leaf {
  element: SchemaElement;
  definition: number;
  repetition: number;
}

/** A pair of levels for each entry, and a value for each entry that is fully defined. */
export interface Page {
  definitions: Uint8Array;
  repetitions: Uint8Array;
  values: List;
}

/** Reads one page at a time, so that the size of a row group does not matter. */
export function* pagesOf(access: RandomAccess, chunk: ColumnMetaData, leaf: Leaf): Generator<Page> {
  let offset = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  let dictionary: List = [];
  for (let left = Number(chunk.num_values); left > 0;) {
    const { header, length } = readHeader(access, offset);
    const packed = access.read(offset + length, header.compressed_page_size);
    const size = header.uncompressed_page_size;
    offset += length + packed.length;

    if (header.dictionary_page_header) {
      const bytes = decompress(chunk.codec, packed, size);
      dictionary = decodeValues(bytes, 'PLAIN', header.dictionary_page_header.num_values, leaf);
      continue;
    }
    const { data_page_header: first, data_page_header_v2: second } = header;
    const data = first ?? second;
    if (!data) continue;
    const count = data.num_values;
    if (!(count >= 0 && count <= left)) throw new Error('a page holds more values than its column');
    if (count > MOST_PAGE_VALUES) throw new Error('a page is too large');
    left -= count;

    // Version 1 compresses the levels with the values, and writes each one's length before it.
    let rest = second ? packed : decompress(chunk.codec, packed, size);
    const levels = (highest: number, statedLength = 0, encoding = 'RLE'): Uint8Array => {
      const prefix = second || highest === 0 ? 0 : 4;
      if (prefix && encoding !== 'RLE') throw new Error(`${encoding} levels are not supported`);
      const end = prefix + (prefix ? rest.readUInt32LE(0) : statedLength);
      const runs = rest.subarray(prefix, end);
      rest = rest.subarray(end);
      return decodeRuns(runs, 32 - Math.clz32(highest), new Uint8Array(count));
    };
    const repetitions = levels(
      leaf.repetition,
      second?.repetition_levels_byte_length,
      first?.repetition_level_encoding,
    );
    const definitions = levels(
      leaf.definition,
      second?.definition_levels_byte_length,
      first?.definition_level_encoding,
    );
    if (second?.is_compressed) {
      rest = decompress(chunk.codec, rest, size - packed.length + rest.length);
    }
    const defined = countOf(definitions, leaf.definition);
    const values =
      defined > 0 && data.encoding.endsWith('_DICTIONARY')
        ? lookUp(dictionary, decodeRuns(rest.subarray(1), rest[0], new Uint32Array(defined)))
        : decodeValues(rest, data.encoding, defined, leaf);
    if (count > 0) yield { definitions, repetitions, values };
  }
}

/** A header does not state its length, and statistics can make it long. */
function readHeader(access: RandomAccess, offset: number): { header: PageHeader; length: number } {
  const most = Math.min(access.size - offset, LONGEST_HEADER);
  for (let length = USUAL_HEADER_BYTES; ; length *= 16) {
    const reader = { view: viewOf(access.read(offset, Math.min(length, most))), offset: 0 };
    try {
      return { header: parquetHeader(reader), length: reader.offset };
    } catch {
      if (length >= most) throw new Error('a page has no valid header');
    }
  }
}

function decodeValues(bytes: Buffer, encoding: Encoding, count: number, { element }: Leaf): List {
  if (count === 0) return [];
  if (encoding === 'RLE') {
    return Array.from(decodeRuns(bytes.subarray(4), 1, new Uint8Array(count)), Boolean);
  }
  const delta = encoding.startsWith('DELTA');
  const blockSize = delta ? readVarInt({ view: viewOf(bytes), offset: 0 }) : 8;
  // The densest that values get: a bit each, or a block of equal steps to a byte.
  if (!(count > 0 && count <= bytes.length * (encoding === 'ALP' ? 4096 : blockSize))) {
    throw new Error('a page holds fewer values than it states');
  }
  if (encoding === 'PLAIN' && element.logical_type?.type === 'FLOAT16') {
    return widenHalves(new Uint16Array(new Uint8Array(bytes).buffer, 0, count));
  }
  // With no path, hyparquet looks for no levels and decodes just the values.
  const decoder = { type: element.type, element, schemaPath: [] };
  const { dataPage } = readDataPage(
    bytes,
    { num_values: count, encoding } as never,
    decoder as never,
  );
  if (delta && Array.isArray(dataPage) && dataPage.some(({ length }) => length > bytes.length)) {
    throw new Error('a value is longer than its page');
  }
  return interpret(dataPage, element);
}

function lookUp(dictionary: List, indices: Uint32Array): List {
  const Type = dictionary.constructor as new (length: number) => Numbers;
  const values: List = new Type(indices.length);
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] >= dictionary.length) throw new Error('a value is not in its dictionary');
    values[at] = dictionary[indices[at]] as number;
  }
  return values;
}

function countOf(levels: Uint8Array, level: number): number {
  let count = 0;
  for (let at = 0; at < levels.length; at++) if (levels[at] === level) count++;
  return count;
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}
