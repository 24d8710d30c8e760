import { builtInFeatures } from '../../protocol/dataset/encoders.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted, listed } from '../../protocol/words.ts';
import { describeColumn } from '../dataset/cells.ts';
import { columnsWith, needsEmbedding, requireFeatures, type Dataset } from '../dataset/dataset.ts';
import type { Encoder } from './encoders/encoder.ts';
import { areSmall } from './encoders/small-pictures.ts';
import type { Download } from './recommend.ts';
import { sampledPictureSizes } from './samples.ts';

/** As `withSettledEncoder`, whose code is loaded only when there is an encoder. */
export async function settled(dataset: Dataset, download?: Download): Promise<Dataset> {
  if (!dataset.options.encoder) return dataset;
  return (await import('./recommend.ts')).withSettledEncoder(dataset, download);
}

/**
 * The pretrained encoder that was asked for; undefined for the built-in features. Crops count as
 * small pictures, since they are many and most are.
 */
export async function chosenEncoder(
  dataset: Dataset,
  forCrops = false,
): Promise<Encoder | undefined> {
  const [embeds, { encoder: wanted }] = [needsEmbedding(dataset), dataset.options];
  if (!embeds || !wanted) return undefined;
  const { openEncoder } = await import('./encoders/encoder.ts');
  const encoder = await openEncoder(
    wanted,
    async () => embeds === 'image' && (forCrops || areSmall(await sampledPictureSizes(dataset))),
  );
  if (embeds === 'text' ? encoder.embedTexts : encoder.embedPictures) return encoder;
  throw new InputError(
    `${encoder.name}: this encoder cannot embed ${embeds === 'text' ? 'text' : 'pictures'}.`,
  );
}

/** Which features the dataset will have, as a phrase. Throws if it can have none. */
export async function describeFeatures(dataset: Dataset): Promise<string> {
  requireFeatures(dataset);
  const embeds = needsEmbedding(dataset);
  const source = (await chosenEncoder(dataset))?.name ?? (embeds && builtInFeatures(embeds));
  const embedded = embeds
    ? columnsWith(dataset, embeds).slice(0, embeds === 'text' ? undefined : 1)
    : [];
  const [vectors, table] = [columnsWith(dataset, 'vector'), columnsWith(dataset, 'features')];
  const spread = vectors.filter(({ kind }) => kind === 'number');
  const numbers = table.filter(({ kind }) => kind === 'number').length;
  const boxes = dataset.task === 'detection' && embeds === 'image' ? ' and its boxes' : '';
  return [
    embeds && `${source} (from ${listed(embedded.map(({ name }) => name))}${boxes})`,
    ...vectors.map(
      (column) => column.kind === 'vector' && `${column.name} (${describeColumn(column)})`,
    ),
    spread.length > 0 && `a vector in ${counted(spread.length, 'column')}`,
    numbers > 0 && counted(numbers, 'numeric column'),
    table.length > numbers &&
      counted(table.length - numbers, 'column of categories', 'columns of categories'),
  ]
    .filter(Boolean)
    .join(', ');
}
