import type { Job } from '../compute/job.ts';
import { spans } from '../compute/matrix.ts';
import type { Examples } from './classifier.ts';
import type { Network } from './network.ts';
import { expectedOf } from './wanted.ts';

const BLOCK_ROWS = 4096;

/** For each of `rows`, the length of the loss's gradient by the outputs: EL2N, under any objective. */
export async function errorNormsOf(
  network: Network,
  examples: Examples,
  rows: Int32Array,
  job: Job,
): Promise<Float32Array> {
  const { features, wanted } = examples;
  if (!wanted) return network.errorNorms(examples, rows, job);
  const [{ data, columns }, norms] = [wanted.matrix, new Float32Array(rows.length)];
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    job.throwIfCancelled();
    const block = rows.subarray(start, end);
    const expected = expectedOf(wanted, await network.predict(features, block));
    block.forEach((row, at) => {
      let squares = 0;
      for (let i = 0; i < columns; i++)
        squares += (expected[at * columns + i] - data[row * columns + i]) ** 2;
      norms[start + at] = Math.sqrt(squares);
    });
  }
  return norms;
}
