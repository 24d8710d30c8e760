import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../compute/job.ts';

/** A file's content, made only as fast as it is taken. Text is written as UTF-8. */
export type Chunks = AsyncIterable<string | Uint8Array>;

/** What a writer reports to. Warnings are complete once its last chunk has been taken. */
export interface Reporting {
  job: Job;
  warnings: string[];
  /** For a CSV cell that a spreadsheet would run: whether to guard it. Without this, all are. */
  guards?(cell: string): boolean;
  /** What parts a CSV's cells, in place of the source's separator or a comma. */
  separator?: string;
}

export const STAGE = 'Exporting';

/** About how many values a batch holds. */
export const BATCH_VALUES = 1 << 16;

/**
 * `rows` in batches that each weigh about `BATCH_VALUES` and hold at least one row. Between them
 * it reports progress and lets a request to cancel arrive.
 */
export async function* batchesOf(
  rows: Int32Array,
  job: Pick<Job, 'progress'>,
  weightOf: (row: number) => number,
): AsyncGenerator<number[]> {
  for (let at = 0; at < rows.length;) {
    await setImmediate();
    job.progress(STAGE, at / rows.length);
    const batch: number[] = [];
    for (let weight = 0; weight < BATCH_VALUES && at < rows.length; at++) {
      batch.push(rows[at]);
      weight += weightOf(rows[at]);
    }
    yield batch;
  }
}

/** The last chance to cancel comes before the draft replaces the target, never after. */
export async function* toTheEnd<Piece>(
  pieces: AsyncIterable<Piece> | Piece[],
  job: Job,
): AsyncGenerator<Piece> {
  yield* pieces;
  job.progress(STAGE, 1);
}
