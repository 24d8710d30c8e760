import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { Column } from '../../formats/table.ts';
import { batchesOf, BATCH_VALUES, type Chunks, type Reporting } from '../files/chunks.ts';
import { columnsWithoutFiles } from '../pictures/own-files.ts';
import { readPicture } from '../pictures/read-picture.ts';
import { Unreadable } from '../pictures/unreadable.ts';
import { RECIPE_KEY } from '../recipe.ts';
import type { Exportable } from '../subset/exportable.ts';
import { fieldsOf } from '../writers/fields.ts';
import { weigher } from '../writers/values.ts';
import { encoderOf, type EmbeddedPictures } from './encoders.ts';

/** Values in a row group, which is written in one step that no cancel stops. Pictures count by size. */
const GROUP_WEIGHT = 1 << 19;
const PICTURE_BYTES_PER_VALUE = 32;
const PICTURES_PER_BATCH = 8;

export async function* parquetChunks(
  source: Pick<Exportable, 'columns' | 'sourcePaths'> & Partial<Pick<Exportable, 'recipe'>>,
  columns: Column[],
  rows: Int32Array,
  { job, warnings }: Reporting,
): Chunks {
  const pictures = columnsWithoutFiles(source).map(
    (column) => [column, new Map<number, Uint8Array>()] as const,
  );
  const embedded: EmbeddedPictures = new Map(pictures);
  const fields = [...fieldsOf(columns)].map(([name, field]) => ({
    name,
    ...encoderOf(field, embedded),
  }));
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [
      { name: 'root', num_children: fields.length },
      ...fields.flatMap(({ name, type }) => type(name)),
    ],
    kvMetadata: source.recipe && [
      { key: RECIPE_KEY, value: JSON.stringify(await source.recipe()) },
    ],
  });

  let group: number[] = [];
  let weight = 0;
  async function writeGroup(): Promise<void> {
    const columnData = fields.map(({ name, at }) => ({ name, data: group.map(at) }));
    await writer.write({ columnData, rowGroupSize: group.length });
    for (const held of embedded.values()) held.clear();
    group = [];
    weight = 0;
  }
  /** Empties the buffer. The writer keeps its place in the file apart from it. */
  function written(): Uint8Array {
    const chunk = new Uint8Array(bytes.getBuffer());
    bytes.index = 0;
    return chunk;
  }

  const unreadable = new Unreadable();
  const weightOf = weigher(columns);
  const allowance = (pictures.length * BATCH_VALUES) / PICTURES_PER_BATCH;
  for await (const batch of batchesOf(rows, job, (row) => weightOf(row) + allowance)) {
    for (const row of batch) {
      for (const [column, held] of pictures) {
        const picture = await readPicture(column, row).catch((error) =>
          unreadable.note(row, error),
        );
        if (picture) held.set(row, picture.bytes);
        weight += (picture?.bytes.length ?? 0) / PICTURE_BYTES_PER_VALUE;
      }
      group.push(row);
      weight += weightOf(row);
    }
    if (weight < GROUP_WEIGHT) continue;
    await writeGroup();
    yield written();
  }
  if (group.length > 0) await writeGroup();
  await writer.finish();
  yield written();
  warnings.push(...unreadable.warnings());
}
