/** A few rows from across a dataset, by which an encoder is chosen and its time is estimated. */
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import { textOfRow } from '../dataset/texts.ts';
import type { ImageColumn, VectorColumn } from '../formats/table.ts';
import type { Size } from './encoders/picture-settings.ts';
import { loadPicture } from './load-picture.ts';

const SAMPLED_PICTURES = 15;
const SAMPLED_TEXTS = 400;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Spread evenly, but with no fixed step, which could fall in step with the rows' own order. */
export function spreadOver(length: number, count: number): number[] {
  if (length <= count) return Array.from({ length }, (_, at) => at);
  return Array.from({ length: count }, (_, at) => Math.floor(((at * GOLDEN_RATIO) % 1) * length));
}

function sampledRows({ trainingRows }: Dataset, count: number): number[] {
  return spreadOver(trainingRows.length, count).map((at) => trainingRows[at]);
}

export function sampledTexts(dataset: Dataset): string[] {
  const columns = columnsWith(dataset, 'text');
  return sampledRows(dataset, SAMPLED_TEXTS).map((row) => textOfRow(columns, row) ?? '');
}

/** Of those that can be read. */
export async function sampledPictureSizes(dataset: Dataset): Promise<Size[]> {
  const { openPicture } = await import('./images/decode.ts');
  const column = columnsWith(dataset, 'image')[0] as ImageColumn | VectorColumn;
  const sizes = await Promise.allSettled(
    sampledRows(dataset, SAMPLED_PICTURES).map(async (row) =>
      (await openPicture(await loadPicture(column, row))).metadata(),
    ),
  );
  return sizes.flatMap((size) => (size.status === 'fulfilled' ? [size.value] : []));
}
