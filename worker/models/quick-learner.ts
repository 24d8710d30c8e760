import { gatherRows } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import type { Random } from '../compute/random.ts';
import type { TaskContext } from '../compute/task.ts';
import { outputsOf, type Examples } from './classifier.ts';
import { Network, type Loss, type NetworkShape } from './network.ts';
import { objectiveOf } from './objective.ts';

const HIDDEN_UNITS = 128;

/** For each row, `width` classes that it may belong to, each with a weight. Only ratios matter. */
export interface DoubtfulLabels {
  width: number;
  classes: Int32Array;
  weights: Float32Array;
}

export interface QuickTraining {
  examples: Examples;
  rows: Int32Array;
  /** Where `rows` are copies, how many rows they were made from. */
  distinctRows?: number;
  /** In place of the examples' own classes. */
  doubtful?: DoubtfulLabels;
  /** By row, the chance that it is learnt from when its turn comes. Must be above 0. */
  trust?: Float32Array;
  /** The standard deviation of the noise that is added to every feature at every step. */
  jitter?: number;
  /** Whether half of the hidden units are dropped at random for each row. */
  dropout?: boolean;
  steps: number;
  batchSize: number;
  rate: number;
}

/** -log Σ weight × probability, which for a one-hot target is the cross-entropy. */
const anyOfTheClasses: Loss = {
  name: 'any-of-the-classes',
  gradient(logits, weights) {
    // The addend keeps the division defined, and gradients out of the slow denormal range.
    const probabilities = logits.map('Softmax').add(1e-9);
    const joint = probabilities.mul(weights);
    return probabilities.sub(joint.div(joint.sum(1)));
  },
};

export function quickShape(examples: Examples): NetworkShape {
  return { inputs: examples.features.columns, hidden: HIDDEN_UNITS, outputs: outputsOf(examples) };
}

/** Adds Gaussian noise, as a random stretch of one table: fresh draws would cost more than a step. */
function shaker(length: number, deviation: number, random: Random): (into: Float32Array) => void {
  const table = new Float32Array(2 * length).map(() => deviation * random.normal());
  return (into) => {
    const start = random.below(length);
    for (let at = 0; at < into.length; at++) into[at] += table[start + at];
  };
}

/** A narrow network on a short schedule, for work that trains dozens of them. */
export async function trainQuickly(
  {
    examples,
    rows,
    distinctRows = rows.length,
    doubtful,
    trust,
    jitter,
    dropout,
    steps,
    batchSize,
    rate,
  }: QuickTraining,
  random: Random,
  { device, job }: TaskContext,
  onProgress: (fraction: number) => void = (fraction) => job.progress('', fraction),
): Promise<Network> {
  const [{ features, wanted }, objective] = [examples, objectiveOf(examples)];
  const { targetWidth, writeTarget } = objective;
  const loss = wanted ? objective.loss : anyOfTheClasses;
  const network = new Network(device, quickShape(examples), loss, random, distinctRows);
  // A short schedule would be spent on learning that most labels are rare.
  if (wanted)
    network.startFrom(objective.startingOutputs({ examples, rows }, positions(rows.length)));
  const order = rows.slice();
  const batch = new Int32Array(Math.min(batchSize, rows.length));
  const shake = jitter ? shaker(batch.length * features.columns, jitter, random) : undefined;
  let drawn = 0;
  const draw = (): number => {
    for (;;) {
      if (drawn % order.length === 0) random.shuffle(order);
      const row = order[drawn++ % order.length];
      if (!trust || random.next() < trust[row]) return row;
    }
  };
  await network.train({
    steps,
    batchSize: batch.length,
    targetWidth,
    dropout: dropout ? random : undefined,
    prepare(step, inputs, targets) {
      if (step % 16 === 0) onProgress(step / steps);
      for (let at = 0; at < batch.length; at++) batch[at] = draw();
      // Apart from the draws, so that these scattered reads overlap.
      for (let at = 0; at < batch.length; at++) {
        if (doubtful && !wanted) spreadRow(doubtful, batch[at], targets, at * targetWidth);
        else writeTarget(batch[at], 1, targets, at * targetWidth);
      }
      gatherRows(features, batch, inputs);
      shake?.(inputs);
      return rate * 0.5 * (1 + Math.cos((Math.PI * step) / steps));
    },
  });
  return network;
}

/** Writes a row's weights into a zeroed vector over all the classes, which begins at `start`. */
export function spreadRow(
  { width, classes, weights }: DoubtfulLabels,
  row: number,
  into: Float32Array,
  start: number,
): void {
  for (let slot = row * width; slot < (row + 1) * width; slot++) {
    into[start + classes[slot]] = weights[slot];
  }
}
