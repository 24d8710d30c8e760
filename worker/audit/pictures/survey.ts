import { createHash } from 'node:crypto';
import { InputError } from '../../../protocol/errors.ts';
import { spans } from '../../compute/matrix.ts';
import { requireMemory } from '../../compute/memory.ts';
import { defineTask } from '../../compute/task.ts';
import { needsEmbedding, pictureColumn, type Dataset } from '../../dataset/dataset.ts';
import { pixelLayout, pixelsOf } from '../../dataset/pictures/pixels.ts';
import type { SourceColumn } from '../../dataset/sources/piece.ts';
import type { Original } from '../../features/edited.ts';
import type { Picture } from '../../features/embedding.ts';
import { readInBatches } from '../../features/images/batches.ts';
import { openPicture } from '../../features/images/decode.ts';
import { shrink } from '../../features/images/shrink.ts';
import { loadPicture } from '../../features/load-picture.ts';
import type { ImageColumn, VectorColumn } from '../../formats/table.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { greyOf } from './grey.ts';
import { createMiniatures, MINIATURE_SIDE, setMiniature } from './miniatures.ts';
import type { Decoded, Miniatures } from './miniatures.ts';
import { exposureOf, sharpnessOf, type Quality } from './quality.ts';

/** About what a model sees. Blur that is gone at this size does no harm. */
const MEASURED_SIDE = 384;
/** An array that is read as a vector is only taken for a picture at this size and shape. */
const ARRAY = { smallestSide: 16, longest: 2 };
const STAMPS_AT_ONCE = 256;

/** What one reading of every usable picture gives, by source row. */
export interface Survey {
  miniatures: Miniatures;
  /** Undefined for a picture that could not be read. */
  qualities: (Quality | undefined)[];
}

/** A dataset's pictures, which are read only if something that is not yet cached needs them. */
export interface PictureSource {
  /** Changes with the pictures, which features do not always: they may be given, and ignore size. */
  stamp: string;
  survey(): Promise<Survey>;
}

type PictureColumn = ImageColumn | VectorColumn;

async function decode(picture: Picture): Promise<Decoded> {
  const pixels = await shrink(picture, MEASURED_SIDE);
  const isWhole = Math.max(pixels.width, pixels.height) < MEASURED_SIDE;
  const { width, height } = isWhole
    ? pixels
    : (await (await openPicture(picture)).metadata()).autoOrient;
  return { pixels, width, height };
}

interface Batch {
  rows: Int32Array;
  pictures: (Decoded | undefined)[];
  miniatures: Miniatures;
}

const measure = defineTask(
  import.meta.url,
  'measure-pictures',
  ({ rows, pictures, miniatures }: Batch): (Quality | undefined)[] =>
    pictures.map((picture, at) => {
      if (!picture) return undefined;
      const [{ pixels, width, height }, grey] = [picture, greyOf(picture.pixels)];
      setMiniature(miniatures, rows[at], grey, picture);
      return { width, height, sharpness: sharpnessOf(grey), ...exposureOf(pixels) };
    }),
);

async function surveyOf(
  context: Context,
  original: Original,
  column: PictureColumn,
): Promise<Survey> {
  const [{ rows }, { name, rowCount }] = [original.features, original.dataset.sources];
  requireMemory(rowCount * MINIATURE_SIDE ** 2, `${name}: checking the pictures`);
  const miniatures = createMiniatures(rowCount);
  const qualities = new Array<Quality | undefined>(rowCount).fill(undefined);
  const pictures = { count: rows.length, load: (at: number) => loadPicture(column, rows[at]) };
  const faults = await readInBatches(context, pictures, {
    stage: 'Checking the pictures',
    largest: 32,
    decode,
    async use(start, decoded) {
      const batch = {
        rows: rows.slice(start, start + decoded.length),
        pictures: decoded,
        miniatures,
      };
      const measured = await context.compute.run(measure, batch, context.job);
      measured.forEach((quality, at) => (qualities[batch.rows[at]] = quality));
    },
  });
  // Beside given vectors a picture need not be readable. Any other was, when it was embedded.
  for (const [at, fault] of needsEmbedding(original.dataset) ? faults : []) {
    const path = (column.kind === 'image' && column.values[rows[at]]) || `Row ${rows[at]}`;
    throw new InputError(`${path}: ${fault}. Open the dataset again.`);
  }
  return { miniatures, qualities };
}

async function stampOf({ job }: Context, dataset: Dataset, column: PictureColumn): Promise<string> {
  const hash = createHash('sha256');
  for (const { start, end } of spans(dataset.sources.rowCount, STAMPS_AT_ONCE)) {
    job.throwIfCancelled();
    const stamps = Array.from({ length: end - start }, async (_, at) =>
      column.kind === 'image' ? column.stamp(start + at) : pixelsOf(column, start + at).data,
    );
    for (const stamp of await Promise.all(stamps)) hash.update(`${stamp.length} `).update(stamp);
  }
  return hash.digest('hex');
}

function holdsPictures({ roles }: Dataset, column: PictureColumn): boolean {
  const role = roles.get(column as SourceColumn);
  if (column.kind === 'image' || role !== 'vector') return role === 'image';
  const { width = 0, height = 0 } = pixelLayout(column.shape) ?? {};
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  return short >= ARRAY.smallestSide && long <= ARRAY.longest * short;
}

export function hasPictures(dataset: Dataset): boolean {
  const column = pictureColumn(dataset);
  return column !== undefined && holdsPictures(dataset, column);
}

/** Undefined for data without pictures. */
export async function pictureSource(
  context: Context,
  original: Original,
): Promise<PictureSource | undefined> {
  const column = pictureColumn(original.dataset);
  if (!column || !holdsPictures(original.dataset, column)) return undefined;
  const once = <Value>(name: string, make: () => Promise<Value>): Promise<Value> =>
    remember(context, { name, uses: [], memoryOnly: true }, make);
  return {
    stamp: await once('picture-stamp', () => stampOf(context, original.dataset, column)),
    survey: () => once('picture-survey', () => surveyOf(context, original, column)),
  };
}
