import { isCancelled } from '../../../protocol/errors.ts';
import type { Work } from '../../compute/compute.ts';
import { createMatrix, rowOf, spans, type Matrix, type Span } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import type { Embedding, Picture, Pictures, Pixels } from '../embedding.ts';
import { pictureFault } from './decode.ts';
import { describePixels, DESCRIPTION_LENGTH } from './describe.ts';
import { SIDE } from './planes.ts';
import { shrink } from './shrink.ts';

const STAGE = 'Describing the pictures';
const LARGEST_BATCH = 64;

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
  { compute, job }: Work,
  pictures: Pictures,
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- every embedder is called alike
  _trainingRows: Int32Array,
): Promise<Embedding> {
  const matrix = createMatrix(pictures.count, DESCRIPTION_LENGTH);
  const faults: [number, string][] = [];
  // A lane holds one file at a time. Two for each thread keep it busy while files are read.
  const lanes = 2 * Math.max(1, compute.threads);
  const batchSize = Math.min(LARGEST_BATCH, 1 + Math.floor(pictures.count / (8 * lanes)));
  const waiting = spans(pictures.count, batchSize).reverse();
  let done = 0;

  async function embedBatch({ start, end }: Span): Promise<void> {
    const batch: Batch = { start, pictures: [], into: matrix };
    for (let row = start; row < end; row++) {
      job.throwIfCancelled();
      let picture: Picture | undefined;
      try {
        picture = await pictures.load(row);
        batch.pictures.push(await shrink(picture, SIDE));
      } catch (error) {
        if (isCancelled(error)) throw error;
        batch.pictures.push(undefined);
        faults.push([row, pictureFault(error, picture)]);
      }
    }
    await compute.run(describeBatch, batch, job);
    job.progress(STAGE, (done += end - start) / pictures.count);
  }

  async function runLane(): Promise<void> {
    try {
      for (let span = waiting.pop(); span; span = waiting.pop()) await embedBatch(span);
    } finally {
      // After a failure the other lanes stop too.
      waiting.length = 0;
    }
  }

  job.progress(STAGE, 0);
  await Promise.all(Array.from({ length: lanes }, runLane));
  return { matrix, faults: new Map(faults.sort(([a], [b]) => a - b)) };
}
