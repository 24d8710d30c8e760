import { parquetMetadata, parquetSchema, type FileMetaData, type RowGroup } from 'hyparquet';
import { InputError } from '../../../../protocol/errors.ts';
import { quoted } from '../../../../protocol/words.ts';
import type { Job } from '../../../compute/job.ts';
import type { ByteSource } from '../../source.ts';
import type { ReadOptions, Table } from '../../table.ts';
import { classNamings, classOrdersIn } from '../class-labels.ts';
import { buildColumns, distinct, type Sink } from '../columns/build.ts';
import { checkRowLimit, cutShort, unreadable } from '../failures.ts';
import { Pace } from '../pace.ts';
import { withRandomAccess, type RandomAccess } from '../random-access.ts';
import { assemblerOf } from './assemble.ts';
import type { LeafCursor } from './leaf-cursor.ts';
import { pagesOf } from './pages.ts';
import { isFloat32 } from './types.ts';

/** The footer's length and the signature. */
const TAIL_BYTES = 8;

export async function readParquet(source: ByteSource, { job }: ReadOptions): Promise<Table> {
  const { file } = source;
  try {
    return await withRandomAccess(source, job, async (access) => {
      const metadata = readFooter(access, file);
      const statedRows = metadata.row_groups.reduce((sum, group) => sum + rowsOf(group), 0);
      checkRowLimit(file, statedRows);
      const content = await buildColumns({ file, statedRows }, async (sink) => {
        await scan(access, metadata, sink, file, new Pace(job, file));
        return statedRows;
      });
      const notes = metadata.key_value_metadata?.find(({ key }) => key === 'huggingface');
      const classOrders = classOrdersIn(notes?.value);
      return { file, ...content, classOrders, named: true, warnings: [] };
    });
  } catch (error) {
    throw unreadable(file, 'the Parquet footer', error);
  }
}

/** The file's key-value metadata and its columns' names, without reading any row. */
export async function readParquetNotes(
  source: ByteSource,
  job: Job,
): Promise<{ notes: Map<string, string | undefined>; names: string[] }> {
  try {
    return await withRandomAccess(source, job, async (access) => {
      const metadata = readFooter(access, source.file);
      return {
        notes: new Map(metadata.key_value_metadata?.map(({ key, value }) => [key, value])),
        names: parquetSchema(metadata).children.map(({ element }) => element.name),
      };
    });
  } catch (error) {
    throw unreadable(source.file, 'the Parquet footer', error);
  }
}

export function readFooter(access: RandomAccess, file: string): FileMetaData {
  const { size } = access;
  const signature = access.read(0, Math.min(size, 4)).toString('latin1');
  if (signature === 'PARE') throw new InputError(`${file}: the Parquet file is encrypted.`);
  if (signature !== 'PAR1') throw new InputError(`${file}: the content is not Parquet.`);
  if (size <= TAIL_BYTES) throw cutShort(file, 'Parquet');
  const tail = access.read(size - TAIL_BYTES, TAIL_BYTES);
  if (tail.toString('latin1', 4) !== 'PAR1') throw cutShort(file, 'Parquet');
  const length = tail.readUInt32LE(0) + TAIL_BYTES;
  return parquetMetadata(access.read(size - length, length), { geoparquet: false });
}

function rowsOf(group: RowGroup): number {
  if (!(group.num_rows >= 0)) throw new Error('a row group has no valid row count');
  return Number(group.num_rows);
}

/** Column by column, and within each, row group by row group. */
async function scan(
  access: RandomAccess,
  metadata: FileMetaData,
  sink: Sink,
  file: string,
  pace: Pace,
): Promise<void> {
  const { children } = parquetSchema(metadata);
  const names = distinct(children.map(({ element }) => element.name));
  const namings = classNamings(
    metadata.key_value_metadata?.find(({ key }) => key === 'huggingface')?.value,
  );
  let firstLeaf = 0;
  let share = 0;
  for (const [column, schema] of children.entries()) {
    const field = sink.field(names[column]);
    const { cursors, read } = assemblerOf(schema);
    const naming = namings.get(schema.element.name);
    if (isFloat32(schema.element)) sink.float32.add(field);
    let firstRow = 0;
    for (const [index, group] of field.settled ? [] : metadata.row_groups.entries()) {
      try {
        const rows = rowsOf(group);
        const bytes = startGroup(access, group, cursors, firstLeaf);
        for (let row = 0; row < rows; row++) {
          if (pace.due(row))
            await pace.report(Math.min(1, share + (bytes * row) / rows / access.size));
          field.add(firstRow + row, naming ? naming(read()) : read());
        }
        if (!cursors.every(({ ended }) => ended)) {
          throw new Error('it holds more rows than the file states');
        }
        firstRow += rows;
        share += bytes / access.size;
      } catch (error) {
        const place = `${file}, column ${quoted(names[column])}, row group ${index}`;
        throw unreadable(place, 'the data', error);
      }
    }
    firstLeaf += cursors.length;
  }
}

/** Points the cursors at their chunks of `group`, and returns those chunks' size. */
function startGroup(
  access: RandomAccess,
  group: RowGroup,
  cursors: LeafCursor[],
  firstLeaf: number,
): number {
  let bytes = 0;
  for (const [at, cursor] of cursors.entries()) {
    const { meta_data: chunk, file_path, crypto_metadata } = group.columns[firstLeaf + at] ?? {};
    if (crypto_metadata) throw new Error('it is encrypted');
    if (file_path) throw new Error(`it lies in another file, ${quoted(file_path)}`);
    if (!chunk || chunk.type !== cursor.leaf.element.type) {
      throw new Error('it does not match the schema');
    }
    const entries = Number(chunk.num_values);
    if (cursor.leaf.repetition === 0 ? entries !== rowsOf(group) : !(entries >= rowsOf(group))) {
      throw new Error('its length is not that of its row group');
    }
    cursor.start(pagesOf(access, chunk, cursor.leaf));
    bytes += Math.max(0, Number(chunk.total_compressed_size) || 0);
  }
  return bytes;
}
