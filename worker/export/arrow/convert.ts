/** Between Parquet and Arrow by arrow-rs, a row group at a time. It is loaded on first use. */
import { buffer } from 'node:stream/consumers';
import { RecordBatchReader, Schema } from 'apache-arrow';
import { InputError } from '../../../protocol/errors.ts';
import { withArrowSchema, withoutArrowSchema } from '../parquet/arrow-schema.ts';
import { parquetFile, partsOf, type Part } from '../parquet/part.ts';
import { arrowStream, type Batch } from './ipc.ts';
import { parquetData, parquetType } from './parquet-units.ts';
import { Taker, wholeOf } from './take.ts';

const ROWS_A_BATCH = 8192;

function refusal(from: string, to: string, error: unknown): InputError {
  const cause = error instanceof Error ? error.message : String(error);
  return new InputError(
    `These columns cannot be converted to ${to} (${cause}). Export them as ${from}.`,
  );
}

/** The first batch has no rows, and gives the schema. */
export async function batchesOfPart(part: Part): Promise<Batch[]> {
  const { readParquet } = await import('parquet-wasm');
  const file = await buffer(parquetFile([part]));
  try {
    const stream = readParquet(file, { batchSize: ROWS_A_BATCH }).intoIPCStream();
    const reader = RecordBatchReader.from(stream).open();
    const schema = new Schema(reader.schema.fields, withoutArrowSchema(part.metadata));
    const batches = reader
      .readAll()
      .map(({ data }) => ({ schema, columns: data.children, length: data.length }));
    return [{ schema, columns: [], length: 0 }, ...batches];
  } catch (error) {
    throw refusal('Parquet', 'Arrow', error);
  }
}

export async function* arrowOfParquet(parts: AsyncIterable<Part>): AsyncGenerator<Batch> {
  const taker = new Taker();
  for await (const part of parts) {
    for (const { schema, columns, length } of await batchesOfPart(part)) {
      // Each row group has dictionaries of its own, which this merges.
      const merged = length > 0 ? columns.map((data) => taker.take(data.type, wholeOf(data))) : [];
      yield { schema, columns: merged, length };
    }
  }
}

export async function* parquetOfArrow(batches: AsyncIterable<Batch>): AsyncGenerator<Part> {
  const { Compression, Table, writeParquet, WriterPropertiesBuilder } =
    await import('parquet-wasm');
  for await (const { schema: given, columns, length } of batches) {
    const fields = given.fields.map((field) => field.clone({ type: parquetType(field.type) }));
    const stream = arrowStream({
      schema: new Schema(fields),
      columns: columns.map(parquetData),
      length,
    });
    let file: Uint8Array;
    try {
      const properties = new WriterPropertiesBuilder().setCompression(Compression.SNAPPY).build();
      file = writeParquet(Table.fromIPCStream(stream), properties);
    } catch (error) {
      throw refusal('Arrow', 'Parquet', error);
    }
    const metadata = withArrowSchema(given.metadata, fields);
    for (const part of partsOf(file)) yield { ...part, metadata };
  }
}
