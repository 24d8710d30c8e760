import { isCancelled } from '../../../protocol/errors.ts';
import type { Work } from '../../compute/compute.ts';
import { spans, type Span } from '../../compute/matrix.ts';
import type { Picture, Pictures } from '../embedding.ts';
import { pictureFault } from './decode.ts';

export interface Reading<Decoded> {
  stage: string;
  /** The most pictures in a batch. */
  largest: number;
  decode(picture: Picture): Promise<Decoded>;
  /** Is given the pictures from `start` on, with undefined for one that has a fault. */
  use(start: number, batch: (Decoded | undefined)[]): Promise<unknown>;
}

/** Decodes every picture while earlier batches are being used, and gives the faults by row. */
export async function readInBatches<Decoded>(
  { compute, job }: Work,
  pictures: Pictures,
  { stage, largest, decode, use }: Reading<Decoded>,
): Promise<Map<number, string>> {
  const faults: [number, string][] = [];
  // A lane holds one file at a time. Two for each thread keep it busy while files are read.
  const lanes = 2 * Math.max(1, compute.threads);
  const batchSize = Math.min(largest, 1 + Math.floor(pictures.count / (8 * lanes)));
  const waiting = spans(pictures.count, batchSize).reverse();
  let done = 0;

  async function readBatch({ start, end }: Span): Promise<void> {
    const batch: (Decoded | undefined)[] = [];
    for (let row = start; row < end; row++) {
      job.throwIfCancelled();
      let picture: Picture | undefined;
      try {
        picture = await pictures.load(row);
        batch.push(await decode(picture));
      } catch (error) {
        if (isCancelled(error)) throw error;
        batch.push(undefined);
        faults.push([row, pictureFault(error, picture)]);
      }
    }
    await use(start, batch);
    job.progress(stage, (done += end - start) / pictures.count);
  }

  async function runLane(): Promise<void> {
    try {
      for (let span = waiting.pop(); span; span = waiting.pop()) await readBatch(span);
    } finally {
      // After a failure the other lanes stop too.
      waiting.length = 0;
    }
  }

  job.progress(stage, 0);
  await Promise.all(Array.from({ length: lanes }, runLane));
  return new Map(faults.sort(([a], [b]) => a - b));
}
