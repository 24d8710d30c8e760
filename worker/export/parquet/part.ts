/** A Parquet file as row groups whose columns are already encoded, so that they can be combined. */
import { parquetMetadata, parquetSchema } from 'hyparquet';
import type { ColumnMetaData, FileMetaData, RowGroup, SchemaElement, SchemaTree } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import type { Metadata } from '../stored/metadata.ts';

const SIGNATURE = Buffer.from('PAR1');

/** The library gives an empty list of row groups no type, which arrow-rs refuses. */
const NO_GROUPS = {
  written: Buffer.from('16001900', 'hex'),
  right: Buffer.from('1600190c', 'hex'),
};

/** One stored column of a row group. Its offsets count from its own first byte. */
export interface ColumnChunk {
  about: ColumnMetaData;
  bytes: Uint8Array[];
}

export interface PartField {
  /** The field's own, then those inside it, depth first. */
  elements: SchemaElement[];
  /** One for each leaf, or none in a part without rows. */
  chunks: ColumnChunk[];
}

/** A row group. The first of a series gives the schema and metadata, and may have no rows. */
export interface Part {
  rowCount: number;
  fields: PartField[];
  metadata: Metadata;
}

export function elementsOf({ element, children }: SchemaTree): SchemaElement[] {
  return [element, ...children.flatMap(elementsOf)];
}

export function leafCount({ children }: SchemaTree): number {
  return children.reduce((sum, child) => sum + leafCount(child), 0) || 1;
}

function moved(about: ColumnMetaData, by: bigint): ColumnMetaData {
  const { data_page_offset: data, dictionary_page_offset: dictionary } = about;
  return {
    ...about,
    data_page_offset: data + by,
    dictionary_page_offset: dictionary === undefined ? undefined : dictionary + by,
  };
}

/** The row groups of a small file that a library has just written; one without rows if it has none. */
export function partsOf(file: Uint8Array): Part[] {
  const footer = parquetMetadata(file.slice().buffer, { geoparquet: false });
  const trees = parquetSchema(footer).children;
  const metadata = new Map(footer.key_value_metadata?.map(({ key, value }) => [key, value ?? '']));
  const groups = footer.row_groups.length > 0 ? footer.row_groups : [{ num_rows: 0n, columns: [] }];
  return groups.map(({ num_rows, columns }) => {
    const chunks = columns.map(({ meta_data }): ColumnChunk => {
      const whole = meta_data as ColumnMetaData;
      const start = whole.dictionary_page_offset ?? whole.data_page_offset;
      const bytes = file.subarray(Number(start), Number(start + whole.total_compressed_size));
      // Statistics have been read as dates and the like, and might not be written back the same.
      return { about: { ...moved(whole, -start), statistics: undefined }, bytes: [bytes] };
    });
    const fields = trees.map((tree) => ({
      elements: elementsOf(tree),
      chunks: chunks.splice(0, leafCount(tree)),
    }));
    return { rowCount: Number(num_rows), fields, metadata };
  });
}

/** The library misspells an integer's logical type, so the older annotation says the same. */
function writable(element: SchemaElement): SchemaElement {
  const { logical_type: logical, ...rest } = element;
  if (logical?.type !== 'INTEGER') return element;
  const converted = `${logical.isSigned ? 'INT' : 'UINT'}_${logical.bitWidth}`;
  return { ...rest, converted_type: converted as SchemaElement['converted_type'] };
}

/** The parts as one file, with `notes` added to its metadata. */
export async function* parquetFile(
  parts: AsyncIterable<Part> | Part[],
  notes: Metadata = new Map(),
): AsyncGenerator<Uint8Array> {
  const groups: RowGroup[] = [];
  let first: Omit<Part, 'rowCount'> | undefined;
  let offset = BigInt(SIGNATURE.length);
  for await (const { rowCount, fields, metadata } of parts) {
    if (!first) yield SIGNATURE;
    first ??= { metadata, fields: fields.map(({ elements }) => ({ elements, chunks: [] })) };
    if (rowCount === 0) continue;
    const group: RowGroup = { columns: [], total_byte_size: 0n, num_rows: BigInt(rowCount) };
    for (const { about, bytes } of fields.flatMap(({ chunks }) => chunks)) {
      group.columns.push({ file_offset: offset, meta_data: moved(about, offset) });
      group.total_byte_size += about.total_uncompressed_size;
      offset += about.total_compressed_size;
      yield* bytes;
    }
    groups.push(group);
  }
  if (!first) throw new Error('A Parquet file needs a schema.');

  const footer = new ByteWriter();
  const entries = Array.from(new Map([...first.metadata, ...notes]), ([key, value]) => ({
    key,
    value,
  }));
  const about: FileMetaData = {
    version: 2,
    schema: [
      { name: 'root', num_children: first.fields.length },
      ...first.fields.flatMap(({ elements }) => elements.map(writable)),
    ],
    num_rows: groups.reduce((sum, { num_rows }) => sum + num_rows, 0n),
    row_groups: groups,
    key_value_metadata: entries.length > 0 ? entries : undefined,
    created_by: 'Winnow',
    metadata_length: 0,
  };
  // The writer is typed against an earlier hyparquet than the reader.
  writeMetadata(footer, about as Parameters<typeof writeMetadata>[1]);
  const tail = Buffer.concat([footer.getBytes(), SIGNATURE]);
  if (groups.length === 0) NO_GROUPS.right.copy(tail, tail.indexOf(NO_GROUPS.written));
  yield tail;
}
