import { InputError } from '../../../protocol/errors.ts';
import { counted, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { parseNumber } from '../../formats/csv/cells.ts';
import type { Dataset } from '../dataset.ts';
import { openList, rowsListed, type RowList } from './row-list.ts';

/** A weight has no thousands, so a comma in it is the decimal mark. */
function weightIn(text: string): number {
  const weight = parseNumber(text, text.includes(',') ? ',' : '.');
  return weight >= 0 && Number.isFinite(Math.fround(weight)) ? weight : NaN;
}

/** A list of rows as a subset: with its weights, and of a table of every row, those that it keeps. */
export async function readWeightedRows(
  dataset: Dataset,
  path: string,
  job: Job,
): Promise<RowList & { weights?: number[] }> {
  const { keeps, weights: texts, ...list } = await openList(dataset, path, job);
  const items = list.items.map((item, at) =>
    !keeps || /^(true|yes|1)$/i.test(keeps[at]) ? item : '',
  );
  const found = await rowsListed(dataset, { ...list, items });
  if (!texts) return found;
  if (texts.length !== items.length)
    throw new InputError(
      `${list.file} has ${counted(texts.length, 'weight')} for ${counted(items.length, 'row')}.`,
    );
  const weights = texts.map(weightIn);
  const bad = weights.findIndex((weight, at) => items[at] !== '' && Number.isNaN(weight));
  if (bad >= 0)
    throw new InputError(
      `${list.file}, ${await list.placeOf(bad)}: the weight ${quoted(texts[bad])} is not a number from 0 up.`,
    );
  return { ...found, weights: weights.filter((_, at) => items[at] !== '') };
}
