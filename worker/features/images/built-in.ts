import type { Work } from '../../compute/compute.ts';
import { createMatrix, rowOf, type Matrix } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import type { Embedding, Pictures, Pixels } from '../embedding.ts';
import { readInBatches } from './batches.ts';
import { describePixels, DESCRIPTION_LENGTH } from './describe.ts';
import { SIDE } from './planes.ts';
import { shrink } from './shrink.ts';

interface Batch {
  start: number;
  /** Undefined for a picture with a fault. */
  pictures: (Pixels | undefined)[];
  into: Matrix;
}

const describeBatch = defineTask(
  import.meta.url,
  'describe-pictures',
  ({ start, pictures, into }: Batch) => {
    pictures.forEach((pixels, at) => {
      if (pixels) describePixels(pixels, rowOf(into, start + at));
      else rowOf(into, start + at).fill(NaN);
    });
  },
);

/**
 * Edge directions, fine texture, colours and coarse layout. Nothing is fitted, so a picture's
 * vector depends on that picture alone, whichever rows are for training.
 */
export async function embedPictures(
  work: Work,
  pictures: Pictures,
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- every embedder is called alike
  _trainingRows: Int32Array,
): Promise<Embedding> {
  const matrix = createMatrix(pictures.count, DESCRIPTION_LENGTH);
  const faults = await readInBatches(work, pictures, {
    stage: 'Describing the pictures',
    largest: 64,
    decode: (picture) => shrink(picture, SIDE),
    use: (start, batch) =>
      work.compute.run(describeBatch, { start, pictures: batch, into: matrix }, work.job),
  });
  return { matrix, faults };
}
