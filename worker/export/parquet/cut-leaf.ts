/**
 * Cuts one stored column by copying its levels and physical values. Nothing is interpreted, so every
 * type comes through, also one that Winnow does not know.
 */
import type { ColumnMetaData } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { readPlain } from 'hyparquet/src/plain.js';
import { decompress } from '../../formats/records/decompress.ts';
import { pagesOf, type Leaf } from '../../formats/records/parquet/pages.ts';
import type { RandomAccess } from '../../formats/records/random-access.ts';
import { Bytes, type Value } from '../../formats/records/value.ts';
import type { Relabelling } from '../stored/relabelling.ts';
import { physical, type Entries, type Stored } from './chunk-writer.ts';

const DICTIONARY_HEADER_BYTES = 256;

export interface CutLeaf extends Leaf {
  /** The definition level of a list that is there, but empty. */
  emptyList: number;
}

/** Enough for 38 digits. */
const DECIMAL_BYTES = 16;

function storedOf(value: Value, { type, type_length }: Leaf['element']): Stored {
  if (value instanceof Bytes) return value.buffer;
  if (typeof value === 'string') return Buffer.from(value);
  if (typeof value === 'bigint' && type?.endsWith('BYTE_ARRAY')) {
    const length = type_length ?? DECIMAL_BYTES;
    const digits = BigInt.asUintN(8 * length, value).toString(16);
    return Buffer.from(digits.padStart(2 * length, '0'), 'hex');
  }
  // Unsigned integers are stored as the signed ones with the same bits.
  if (type === 'INT64') return BigInt.asIntN(64, BigInt(value as number));
  return typeof value === 'bigint' ? Number(BigInt.asIntN(32, value)) : (value as Stored);
}

/**
 * For each of the chunk's pages, the entries of the ascending `rows`. The chunk's first row is
 * `firstRow`. A row in `labels` gets that value in place of its own.
 */
export function* cutLeaf(
  access: RandomAccess,
  chunk: ColumnMetaData,
  leaf: CutLeaf,
  firstRow: number,
  rows: Int32Array,
  labels?: Relabelling['values'],
): Generator<Entries> {
  const { element } = leaf;
  let [row, next, isCopied] = [firstRow - 1, 0, false];
  for (const { definitions, repetitions, values } of pagesOf(access, chunk, physical(leaf))) {
    const kept: Entries = { definitions: [], repetitions: [], values: [] };
    for (let entry = 0, at = 0; entry < definitions.length; entry++) {
      if (repetitions[entry] === 0) {
        if (next === rows.length) return yield kept;
        isCopied = ++row === rows[next];
        const label = isCopied ? labels?.get(row) : undefined;
        if (isCopied) next++;
        if (label !== undefined) {
          isCopied = false;
          const items = [label].flat();
          if (items.length === 0) {
            kept.definitions.push(leaf.emptyList);
            kept.repetitions.push(0);
          }
          for (const [place, value] of items.entries()) {
            kept.definitions.push(leaf.definition);
            kept.repetitions.push(place === 0 ? 0 : leaf.repetition);
            kept.values.push(storedOf(value, element));
          }
        }
      }
      const isDefined = definitions[entry] === leaf.definition;
      if (isCopied) {
        kept.definitions.push(definitions[entry]);
        kept.repetitions.push(repetitions[entry]);
        if (isDefined) kept.values.push(storedOf(values[at], element));
      }
      if (isDefined) at++;
    }
    yield kept;
  }
  if (next < rows.length) throw new Error('it holds fewer rows than the file states');
}

/** The entries of a field that is null in `count` rows. */
export function nullEntries(count: number): Entries {
  const zeros = new Array<number>(count).fill(0);
  return { definitions: zeros, repetitions: zeros, values: [] };
}

/** The values of a text column's dictionary page, in their order. */
export function categoriesOf(access: RandomAccess, chunk: ColumnMetaData): Stored[] {
  const readerOf = ({
    buffer,
    byteOffset,
    length,
  }: Buffer): { view: DataView; offset: number } => ({
    view: new DataView(buffer, byteOffset, length),
    offset: 0,
  });
  if (!chunk.dictionary_page_offset) return [];
  const start = Number(chunk.dictionary_page_offset);
  const reader = readerOf(
    access.read(start, Math.min(DICTIONARY_HEADER_BYTES, access.size - start)),
  );
  const header = parquetHeader(reader);
  const packed = access.read(start + reader.offset, header.compressed_page_size);
  const bytes = decompress(chunk.codec, packed, header.uncompressed_page_size);
  const count = header.dictionary_page_header?.num_values ?? 0;
  return readPlain(readerOf(bytes), 'BYTE_ARRAY', count, undefined) as Stored[];
}
