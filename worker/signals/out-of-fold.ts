import type { Work } from '../compute/compute.ts';
import { sharedFloats, sharedIntegers, spans } from '../compute/matrix.ts';
import { groupRows, joinRows, positions, rowsWhere } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import type { Examples } from '../models/classifier.ts';
import { trainQuickly, type QuickTraining } from '../models/quick-learner.ts';

const MOST_SLOTS = 12;
const BATCH_SIZE = 256;
const LEARNING_RATE = 5e-3;
/** A step moves a hidden unit less the fewer inputs it has, so narrower rows get longer steps. */
const AMPLE_COLUMNS = 64;
const BLOCK_ROWS = 2048;

/**
 * What a network that never trained on a row makes of it. A row has `width` slots, so that memory
 * does not grow with the classes: its own label first, then the other classes, likeliest first.
 */
export interface OutOfFoldLogits {
  width: number;
  classes: Int32Array;
  logits: Float32Array;
  /** How many classes the last slot stands for. Its logit is the log of their mean weight. */
  lumped: number;
}

export interface FoldConfig extends Pick<QuickTraining, 'doubtful' | 'trust' | 'jitter'> {
  folds: number;
  /** Of each fold's network, on batches of 256 rows. */
  steps: number;
  seed: number;
  /** Marks rows that are predicted, but that no network learns from. */
  withheld?: Uint8Array;
}

export function slotCount(classCount: number): number {
  return Math.min(classCount, MOST_SLOTS);
}

export function blankLogits(rows: number, classCount: number): OutOfFoldLogits {
  const width = slotCount(classCount);
  return {
    width,
    classes: sharedIntegers(rows * width),
    logits: sharedFloats(rows * width),
    lumped: classCount - width + 1,
  };
}

/** Fills a row's slots from its logits for `all` the classes, which must be finite. */
export function record(into: OutOfFoldLogits, row: number, label: number, all: Float32Array): void {
  const { width, classes, logits, lumped } = into;
  const [first, last] = [row * width, (row + 1) * width - 1];
  logits.fill(-Infinity, first, last + 1);
  [classes[first], logits[first]] = [label, all[label]];
  for (let other = 0; other < all.length; other++) {
    if (other === label || all[other] <= logits[last]) continue;
    let slot = last;
    for (; slot > first + 1 && logits[slot - 1] < all[other]; slot--) {
      classes[slot] = classes[slot - 1];
      logits[slot] = logits[slot - 1];
    }
    classes[slot] = other;
    logits[slot] = all[other];
  }
  if (lumped === 1) return;
  let rest = 0;
  for (let other = 0; other < all.length; other++) {
    if (other !== label && all[other] <= logits[last]) rest += Math.exp(all[other] - logits[last]);
  }
  logits[last] += Math.log(rest / lumped);
}

const judgeFold = defineTask(
  import.meta.url,
  'judge-fold',
  async (
    input: QuickTraining & { unseen: Int32Array; seed: number; into: OutOfFoldLogits },
    context,
  ) => {
    const { features, labels, classCount } = input.examples;
    const network = await trainQuickly(input, new Random(input.seed), context);
    for (const { start, end } of spans(input.unseen.length, BLOCK_ROWS)) {
      context.job.throwIfCancelled();
      const block = input.unseen.subarray(start, end);
      const logits = await network.predict(features, block);
      block.forEach((row, at) =>
        record(
          input.into,
          row,
          labels[row],
          logits.subarray(at * classCount, (at + 1) * classCount),
        ),
      );
    }
  },
);

/** Needs two classes, and at least as many rows as folds. Each class is spread over the folds. */
export async function predictOutOfFold(
  { compute, job }: Work,
  examples: Examples,
  { folds, seed, withheld, ...foldConfig }: FoldConfig,
  stage: string,
): Promise<OutOfFoldLogits> {
  const { labels, classCount } = examples;
  const into = blankLogits(labels.length, classCount);
  const shuffled = new Random(seedFor(seed, 'folds')).shuffle(positions(labels.length));
  const dealt = joinRows(groupRows(shuffled, labels, classCount));
  const trainings = Array.from({ length: folds }, (_, fold) => ({
    examples,
    rows: rowsWhere(dealt, (row, at) => at % folds !== fold && !withheld?.[row]),
    unseen: rowsWhere(dealt, (_, at) => at % folds === fold),
    ...foldConfig,
    batchSize: BATCH_SIZE,
    rate: LEARNING_RATE * Math.max(1, Math.sqrt(AMPLE_COLUMNS / examples.features.columns)),
    seed: seedFor(seed, 'fold', fold),
    into,
  }));
  await compute.map(judgeFold, trainings, job, stage);
  return into;
}

/** The mean logits of several cross-validations of the same rows. */
export const averageLogits = defineTask(
  import.meta.url,
  'average-logits',
  ({ all, classCount }: { all: OutOfFoldLogits[]; classCount: number }) => {
    const { width, classes: own } = all[0];
    const mean = blankLogits(own.length / width, classCount);
    const sums = new Float32Array(classCount);
    for (let first = 0; first < own.length; first += width) {
      sums.fill(0);
      // A class without a slot has the last slot's logit, so that is taken as each one's zero.
      for (const { classes, logits } of all) {
        const rest = logits[first + width - 1];
        for (let slot = first; slot < first + width - 1; slot++) {
          sums[classes[slot]] += (logits[slot] - rest) / all.length;
        }
      }
      record(mean, first / width, own[first], sums);
    }
    return mean;
  },
);

export function stepsFor(epochs: number, rows: number): number {
  return Math.ceil((epochs * rows) / BATCH_SIZE);
}

/** The softmax of `sharpness` × logits, slot by slot. */
export function probabilitiesOf(
  { width, logits, lumped }: OutOfFoldLogits,
  sharpness: number,
): Float32Array {
  const probabilities = new Float32Array(logits.length);
  for (let first = 0; first < logits.length; first += width) {
    const end = first + width;
    const largest = Math.max(logits[first], logits[first + 1]);
    let total = 0;
    for (let slot = first; slot < end; slot++) {
      const weight = Math.exp(sharpness * (logits[slot] - largest));
      total += probabilities[slot] = slot === end - 1 ? weight * lumped : weight;
    }
    for (let slot = first; slot < end; slot++) probabilities[slot] /= total;
  }
  return probabilities;
}

/** The slot, among all rows' slots, of the class that the network finds likeliest for a row. */
export function favouriteSlot({ width, logits }: OutOfFoldLogits, row: number): number {
  return row * width + Number(logits[row * width + 1] > logits[row * width]);
}
