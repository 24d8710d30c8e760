import { InputError } from '../../../protocol/errors.ts';
import { keyColumns } from '../../dataset/answers/rows.ts';
import { NOTHING_TO_SHOW, tellingColumns } from '../../dataset/answers/telling-columns.ts';
import { pictureColumn, type Dataset } from '../../dataset/dataset.ts';
import { keyText, rowKeysOf } from '../../dataset/keys/row-keys.ts';
import { readableText } from '../../dataset/texts.ts';
import { pictureFault, thumbnail } from '../../features/images/decode.ts';
import { loadPicture } from '../../features/load-picture.ts';
import type { Column, ImageColumn, VectorColumn } from '../../formats/table.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { batchesOf, BATCH_VALUES, type Chunks, type Reporting } from '../files/chunks.ts';
import { Unreadable } from '../pictures/unreadable.ts';
import { markup } from '../report/markup.ts';
import { textAt, weigher } from '../writers/values.ts';
import { controls } from './controls.ts';

const PICTURE_SIDE = 720;
const PICTURES_AT_ONCE = 8;

/** Label Studio's flat exports have an `id` of their own, which is the task's. */
const keyInTask = ({ name }: Column): string => (name === 'id' ? 'row_id' : name);

function hasText(dataset: Dataset): boolean {
  return tellingColumns(dataset).length > 0 || !pictureColumn(dataset);
}

function textOf(columns: Column[], row: number): string {
  if (columns.length === 0) return `Row ${row}`;
  if (columns.length === 1) return readableText(columns[0], row);
  return columns.map((column) => `${column.name}: ${readableText(column, row)}`).join('\n');
}

async function dataUri(pictures: ImageColumn | VectorColumn, row: number): Promise<string> {
  const picture = await loadPicture(pictures, row);
  const bytes = await thumbnail(picture, PICTURE_SIDE).catch((error: unknown) => {
    throw new InputError(pictureFault(error, picture));
  });
  const type = bytes[0] === 0x89 ? 'png' : 'jpeg';
  return `data:image/${type};base64,${Buffer.from(bytes).toString('base64')}`;
}

/** A list of tasks, one to a line. Each holds its picture, so Label Studio needs no storage. */
export async function* taskChunks(
  dataset: Dataset,
  rows: Int32Array,
  { job, warnings }: Reporting,
): Chunks {
  const [keys, pictures] = [keyColumns(dataset), pictureColumn(dataset)];
  const telling = tellingColumns(dataset);
  const shown = hasText(dataset) && (telling.length > 0 ? telling : keys);
  if (shown && shown.length === 0) warnings.push(NOTHING_TO_SHOW);
  const [unreadable, rowKeys] = [new Unreadable(), await rowKeysOf(dataset, job)];

  const taskOf = async (row: number): Promise<string[]> => {
    const image =
      pictures && (await dataUri(pictures, row).catch((error) => unreadable.note(row, error)));
    if (pictures && !image) return [];
    const names = Object.fromEntries(keys.map((key) => [keyInTask(key), textAt(key, row)]));
    const text = shown ? textOf(shown, row) : undefined;
    return [
      JSON.stringify({
        data: { index: row, row_key: keyText(rowKeys, row), ...names, text, image },
      }),
    ];
  };

  const weightOf = pictures
    ? () => BATCH_VALUES / PICTURES_AT_ONCE
    : weigher([...keys, ...telling]);
  let written = 0;
  yield '[';
  for await (const batch of batchesOf(rows, job, (row) => 1 + weightOf(row))) {
    const tasks = (await Promise.all(batch.map(taskOf))).flat();
    yield tasks.map((task) => `${written++ > 0 ? ',' : ''}\n${task}`).join('');
  }
  yield '\n]\n';
  warnings.push(...unreadable.warnings());
}

/** The labelling interface for the tasks. */
export function labelStudioConfig({ edited }: Workspace): string {
  const { dataset } = edited;
  const image = pictureColumn(dataset) && markup`  <Image name="image" value="$image"/>\n`;
  const text = hasText(dataset) && markup`  <Text name="text" value="$text"/>\n`;
  const control = controls[dataset.task](image ? 'image' : 'text', edited);
  return markup`<View>\n${image}${text}${control}</View>\n`.text;
}
