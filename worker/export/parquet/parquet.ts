/** Parquet from columns as Winnow holds them. */
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { Column, ImageColumn } from '../../formats/table.ts';
import { batchesOf, BATCH_VALUES, type Chunks, type Reporting } from '../files/chunks.ts';
import { columnsWithoutFiles } from '../pictures/own-files.ts';
import { readPicture } from '../pictures/read-picture.ts';
import { Unreadable } from '../pictures/unreadable.ts';
import { pictureFeatures } from '../stored/metadata.ts';
import type { Exportable } from '../subset/exportable.ts';
import { fieldsOf } from '../writers/fields.ts';
import { weigher } from '../writers/values.ts';
import { encoderOf, type Encoder } from './encoders.ts';
import { parquetFile, partsOf, type Part } from './part.ts';

/** Values in a row group, which is written in one step that no cancel stops. Pictures count by size. */
const GROUP_WEIGHT = 1 << 19;
const PICTURE_BYTES_PER_VALUE = 32;
const PICTURES_PER_BATCH = 8;

/** Collects rows, and encodes them as a row group. The bytes of `pictures` go into it. */
export class PartBuilder {
  readonly unreadable = new Unreadable();
  private readonly embedded: Map<ImageColumn, Map<number, Uint8Array>>;
  private readonly fields: (Encoder & { name: string })[];
  private rows: number[] = [];

  constructor(columns: Column[], pictures: ImageColumn[]) {
    this.embedded = new Map(pictures.map((column) => [column, new Map()]));
    this.fields = Array.from(fieldsOf(columns), ([name, field]) => ({
      name,
      ...encoderOf(field, this.embedded),
    }));
  }

  /** Gives the size in bytes of the rows' pictures. */
  async add(rows: Iterable<number>): Promise<number> {
    let size = 0;
    for (const row of rows) {
      this.rows.push(row);
      for (const [column, held] of this.embedded) {
        const picture = await readPicture(column, row).catch((error) =>
          this.unreadable.note(row, error),
        );
        if (picture) held.set(row, picture.bytes);
        size += picture?.bytes.length ?? 0;
      }
    }
    return size;
  }

  /** The rows that were added since the last part. */
  async part(): Promise<Part> {
    const [{ fields, rows }, bytes] = [this, new ByteWriter()];
    const metadata = pictureFeatures([...this.embedded.keys()].map(({ name }) => name));
    this.rows = [];
    if (fields.length === 0) return { rowCount: rows.length, fields: [], metadata };
    const writer = new ParquetWriter({
      writer: bytes,
      schema: [
        { name: 'root', num_children: fields.length },
        ...fields.flatMap(({ name, type }) => type(name)),
      ],
      statistics: false,
    });
    const columnData = fields.map(({ name, at }) => ({ name, data: rows.map(at) }));
    if (rows.length > 0) await writer.write({ columnData, rowGroupSize: rows.length });
    await writer.finish();
    for (const held of this.embedded.values()) held.clear();
    return { ...partsOf(bytes.getBytes())[0], metadata };
  }
}

export async function* builtParts(
  columns: Column[],
  pictures: ImageColumn[],
  rows: Int32Array,
  { job, warnings }: Reporting,
): AsyncGenerator<Part> {
  const [builder, weightOf] = [new PartBuilder(columns, pictures), weigher(columns)];
  const allowance = (pictures.length * BATCH_VALUES) / PICTURES_PER_BATCH;
  let weight = 0;
  for await (const batch of batchesOf(rows, job, (row) => weightOf(row) + allowance)) {
    weight += (await builder.add(batch)) / PICTURE_BYTES_PER_VALUE;
    for (const row of batch) weight += weightOf(row);
    if (weight < GROUP_WEIGHT) continue;
    yield await builder.part();
    weight = 0;
  }
  yield await builder.part();
  warnings.push(...builder.unreadable.warnings());
}

export function parquetChunks(
  source: Pick<Exportable, 'columns' | 'sourcePaths'>,
  columns: Column[],
  rows: Int32Array,
  report: Reporting,
): Chunks {
  return parquetFile(builtParts(columns, columnsWithoutFiles(source), rows, report));
}
