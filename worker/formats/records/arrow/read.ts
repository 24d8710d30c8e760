import { CompressionType, Vector, type Data, type DataType } from 'apache-arrow';
import { DictionaryBatch, RecordBatch } from 'apache-arrow/ipc/metadata/message';
import { CompressedVectorLoader } from 'apache-arrow/visitor/vectorloader';
import { quoted } from '../../../../protocol/words.ts';
import type { ByteSource } from '../../source.ts';
import type { ReadOptions, Table } from '../../table.ts';
import { classNamings, classOrdersIn } from '../class-labels.ts';
import { buildColumns, distinct, type Sink } from '../columns/build.ts';
import { decompress } from '../decompress.ts';
import { checkRowLimit, unreadable } from '../failures.ts';
import { Pace } from '../pace.ts';
import { withRandomAccess, type RandomAccess } from '../random-access.ts';
import { contentsOf, type Contents, type Located } from './messages.ts';
import { isFloat32, readerOf } from './values.ts';

/** In place of a compressed buffer's size: the buffer was left as it is. */
const NOT_COMPRESSED = -1;

/** Reads the Arrow IPC file format, which Feather 2 also is, and the stream format. */
export async function readArrow(source: ByteSource, { job }: ReadOptions): Promise<Table> {
  const { file } = source;
  try {
    return await withRandomAccess(source, job, async (access) => {
      const contents = contentsOf(access, file);
      const statedRows = contents.messages.reduce(
        (sum, { header }) => sum + (header instanceof RecordBatch ? header.length : 0),
        0,
      );
      checkRowLimit(file, statedRows);
      const content = await buildColumns({ file, statedRows }, (sink) =>
        scan(access, contents, sink, file, new Pace(job, file)),
      );
      const classOrders = classOrdersIn(contents.schema.metadata.get('huggingface'));
      return { file, ...content, classOrders, named: true, warnings: [] };
    });
  } catch (error) {
    throw unreadable(file, 'the Arrow metadata', error);
  }
}

async function scan(
  access: RandomAccess,
  { schema, messages }: Contents,
  sink: Sink,
  file: string,
  pace: Pace,
): Promise<number> {
  const names = distinct(schema.fields.map(({ name }) => name ?? ''));
  const types: DataType[] = schema.fields.map(({ type }) => type);
  const namings = classNamings(schema.metadata.get('huggingface'));
  const dictionaries = new Map<number, Vector>();
  const load = (located: Located, batch: RecordBatch, wanted: DataType[]): Data[] => {
    const { nodes, buffers, variadicBufferCounts } = batch;
    const arrays = new CompressedVectorLoader(
      buffersOf(access, located, batch),
      nodes,
      buffers,
      dictionaries,
      schema.metadataVersion,
      variadicBufferCounts,
    ).visitMany(wanted);
    if (arrays.some(({ length }) => length !== batch.length)) {
      throw new Error('its columns differ in length');
    }
    return arrays;
  };

  let firstRow = 0;
  let batchIndex = 0;
  for (const located of messages) {
    const { header: batch, bodyOffset, bodyLength } = located;
    let place = `${file}, batch ${batchIndex}`;
    try {
      if (batch instanceof DictionaryBatch) {
        const { id, isDelta, data } = batch;
        const before = isDelta ? (dictionaries.get(id)?.data ?? []) : [];
        const added = load(located, data, [schema.dictionaries.get(id) as DataType]);
        dictionaries.set(id, new Vector([...before, ...added]));
        continue;
      }
      if (!(batch instanceof RecordBatch)) throw new Error('it is neither rows nor a dictionary');
      for (const [column, data] of load(located, batch, types).entries()) {
        const field = sink.field(names[column]);
        if (field.settled || batch.length === 0) continue;
        place = `${file}, column ${quoted(names[column])}, batch ${batchIndex}`;
        if (isFloat32(types[column])) sink.float32.add(field);
        const read = readerOf(data);
        const naming = namings.get(schema.fields[column].name);
        for (let row = 0; row < batch.length; row++) {
          if (pace.due(row)) {
            const done = (column + row / batch.length) / types.length;
            await pace.report((bodyOffset + done * bodyLength) / access.size);
          }
          field.add(firstRow + row, naming ? naming(read(row)) : read(row));
        }
      }
      firstRow += batch.length;
      batchIndex++;
    } catch (error) {
      throw unreadable(place, 'the data', error);
    }
  }
  return firstRow;
}

/** Each buffer of a batch, decompressed, in memory of its own. */
export function buffersOf(
  access: RandomAccess,
  { bodyOffset, bodyLength }: Located,
  { buffers, compression }: RecordBatch,
): Uint8Array[] {
  return buffers.map(({ offset, length }) => {
    if (offset < 0 || offset + length > bodyLength) {
      throw new Error('a buffer lies outside its batch');
    }
    let bytes = access.read(bodyOffset + offset, length);
    if (compression && length > 0) {
      const size = Number(bytes.readBigInt64LE(0));
      const codec = compression.type === CompressionType.ZSTD ? 'ZSTD' : 'LZ4_FRAME';
      bytes = decompress(size === NOT_COMPRESSED ? 'UNCOMPRESSED' : codec, bytes.subarray(8), size);
    }
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  });
}
