/** Training dynamics through the objective, for labels that have no margin over another class. */
import { spans } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import { HIDDEN_UNITS, type Examples } from '../models/classifier.ts';
import { errorNormsOf } from '../models/error-norms.ts';
import { ProxyLearner } from '../models/proxy-learner.ts';

export interface LossRun {
  /** By row: the length of the expected outputs minus the wanted ones, after `el2nEpoch` epochs. */
  el2n: Float32Array;
  /** By row, the mean over the epochs. */
  loss: Float32Array;
  /** By epoch, the mean over the rows. */
  meanLosses: Float32Array;
}

interface Watch {
  examples: Examples;
  plan: { batchSize: number; epochs: number; el2nEpoch: number };
  seed: number;
}

export const watchLosses = defineTask(
  import.meta.url,
  'watch-losses',
  async ({ examples, plan, seed }: Watch, context): Promise<LossRun> => {
    const [{ batchSize, epochs, el2nEpoch }, random] = [plan, new Random(seed)];
    const learner = new ProxyLearner(examples, context, random, HIDDEN_UNITS);
    const [all, order] = [0, 1].map(() => positions(examples.features.rows));
    const [loss, meanLosses] = [new Float32Array(all.length), new Float32Array(epochs)];
    let el2n: Float32Array = new Float32Array();
    for (let epoch = 0; epoch < epochs; epoch++) {
      random.shuffle(order);
      for (const { start, end } of spans(order.length, batchSize)) {
        context.job.progress('', (epoch + start / order.length) / epochs);
        const batch = order.subarray(start, end);
        (await learner.step(batch, undefined, 1)).forEach((own, at) => {
          loss[batch[at]] += own / epochs;
          meanLosses[epoch] += own / order.length;
        });
      }
      if (epoch + 1 === el2nEpoch)
        el2n = await errorNormsOf(learner.network, examples, all, context.job);
    }
    return { el2n, loss, meanLosses };
  },
);
