/** Cross-validation of networks that learn `Examples.wanted`. */
import type { Work } from '../../compute/compute.ts';
import { createMatrix, spans, toShared, type Matrix } from '../../compute/matrix.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { outputsOf } from '../../models/classifier.ts';
import { trainQuickly, type QuickTraining } from '../../models/quick-learner.ts';

const BLOCK_ROWS = 2048;

/** The rows that one model learns from, and those that it predicts. */
export interface Fold {
  rows: Int32Array;
  unseen: Int32Array;
  seed: number;
}

/** With fewer rows, each model has to see more of them. */
export function foldCount(rows: number): number {
  return rows > 20_000 ? 3 : rows > 1500 ? 4 : 5;
}

export function foldsOf(size: number, count: number, seed: number): Fold[] {
  const [all, foldOf] = [positions(size), new Uint8Array(size)];
  new Random(seed).shuffle(positions(size)).forEach((row, at) => (foldOf[row] = at % count));
  return Array.from({ length: count }, (_, fold) => ({
    rows: toShared(rowsWhere(all, (row) => foldOf[row] !== fold)),
    unseen: toShared(rowsWhere(all, (row) => foldOf[row] === fold)),
    seed: seedFor(seed, 'fold', fold),
  }));
}

const predictFold = defineTask(
  import.meta.url,
  'predict-fold',
  async (input: QuickTraining & Fold & { into: Matrix }, context) => {
    const { data, columns } = input.into;
    const network = await trainQuickly(input, new Random(input.seed), context);
    for (const { start, end } of spans(input.unseen.length, BLOCK_ROWS)) {
      context.job.throwIfCancelled();
      const block = input.unseen.subarray(start, end);
      const outputs = await network.predict(input.examples.features, block);
      block.forEach((row, at) =>
        data.set(outputs.subarray(at * columns, (at + 1) * columns), row * columns),
      );
    }
  },
);

/** Each row's outputs from the network that never saw it. */
export async function networkOutputs(
  { compute, job }: Work,
  training: Omit<QuickTraining, 'rows'>,
  folds: Fold[],
  stage: string,
): Promise<Matrix> {
  const into = createMatrix(training.examples.features.rows, outputsOf(training.examples));
  const inputs = folds.map((fold) => ({ ...training, ...fold, into }));
  await compute.map(predictFold, inputs, job, stage);
  return into;
}
