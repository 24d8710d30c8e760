import { gatherRows, type Matrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import type { Examples } from './classifier.ts';
import { Network, type Loss } from './network.ts';

/** How to train a classifier from scratch on some of the examples. */
export interface Training {
  examples: Examples;
  rows: Int32Array;
  /** In step with `rows`. */
  weights?: Float32Array;
  /** 0 for a linear model. */
  hidden: number;
  epochs: number;
  /** However few the rows. */
  fewestSteps: number;
  batchSize?: number;
  seed: number;
}

/** The learners that subsets are judged by. */
export const learners = {
  mlp: { hidden: 256, epochs: 20, fewestSteps: 600 },
  linear: { hidden: 0, epochs: 20, fewestSteps: 600 },
} satisfies Record<string, Partial<Training>>;

export const LEARNING_RATES = { linear: 1e-2, hidden: 2e-3 };

/** A target is the one-hot label times the row's weight. */
export const weightedCrossEntropy: Loss = {
  name: 'weighted-cross-entropy',
  gradient: (logits, targets) => logits.map('Softmax').mul(targets.sum(1)).sub(targets),
};

/** Adam on shuffled batches, with a rate that falls to 0 along a cosine. */
export async function trainClassifier(
  training: Training,
  { device, job }: TaskContext,
): Promise<Network> {
  const { rows, weights, hidden, epochs, fewestSteps } = training;
  const { features, labels, classCount } = training.examples;
  const random = new Random(training.seed);
  const shape = { inputs: features.columns, hidden, outputs: classCount };
  const network = new Network(device, shape, weightedCrossEntropy, random, rows.length);

  const batch = new Int32Array(Math.min(training.batchSize ?? 128, rows.length));
  const steps =
    rows.length > 0 ? Math.max(fewestSteps, Math.ceil((epochs * rows.length) / batch.length)) : 0;
  const meanWeight = weights ? weights.reduce((sum, weight) => sum + weight, 0) / rows.length : 1;
  const order = positions(rows.length);
  const fullRate = LEARNING_RATES[hidden > 0 ? 'hidden' : 'linear'];
  let drawn = 0;
  await network.train({
    steps,
    batchSize: batch.length,
    targetWidth: classCount,
    prepare(step, inputs, targets) {
      job.progress('', step / steps);
      for (let at = 0; at < batch.length; at++, drawn++) {
        if (drawn % order.length === 0) random.shuffle(order);
        const position = order[drawn % order.length];
        batch[at] = rows[position];
        targets[at * classCount + labels[batch[at]]] = (weights?.[position] ?? 1) / meanWeight;
      }
      gatherRows(features, batch, inputs);
      return fullRate * 0.5 * (1 + Math.cos((Math.PI * step) / steps));
    },
  });
  return network;
}

/** Each row's class: that of its largest logit, and the lowest of equals. */
export function predictedClasses(logits: Float32Array, classCount: number): Int32Array {
  return new Int32Array(logits.length / classCount).map((_, row) => {
    let best = 0;
    for (let at = 1; at < classCount; at++) {
      if (logits[row * classCount + at] > logits[row * classCount + best]) best = at;
    }
    return best;
  });
}

/** Trains, then gives the classes predicted for `queryRows` of `queries`, or for all of them. */
export const trainAndClassify = defineTask(
  import.meta.url,
  'train-and-classify',
  async (input: Training & { queries: Matrix; queryRows?: Int32Array }, context) => {
    const { queries, queryRows = positions(queries.rows), examples } = input;
    const network = await trainClassifier(input, context);
    return predictedClasses(await network.predict(queries, queryRows), examples.classCount);
  },
);
