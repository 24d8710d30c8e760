import { sharedIntegers, spans, type Span } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { Examples } from '../../models/classifier.ts';
import { fitHead } from '../../models/softmax-fit.ts';
import {
  BLOCK_ROWS,
  blockOf,
  blocksOf,
  logitsOf,
  softmax,
  SoftmaxLoss,
  zeroHead,
  type Head,
} from '../../models/softmax.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { stratifiedShares } from '../../signals/stratified-shares.ts';
import { workingExamples } from '../../signals/working-features.ts';

const MOST_PROBE_ROWS_A_CLASS = 1000;
const TOLERANCE = 1e-3;
const ROWS_A_TASK = 4 * BLOCK_ROWS;

/**
 * √(sᵀ Σ s) for one row: Σ is the covariance of its logits over the probe models, and s is its
 * one-hot label minus their mean softmax. It is 0 with fewer than two models.
 */
export function uncertaintyOf(logitsByModel: ArrayLike<number>[], label: number): number {
  const models = logitsByModel.length;
  if (models < 2) return 0;
  const error = new Float64Array(logitsByModel[0].length);
  error[label] = 1;
  for (const logits of logitsByModel) {
    const probabilities = softmax(logits);
    for (let at = 0; at < error.length; at++) error[at] -= probabilities[at] / models;
  }
  const alongError = logitsByModel.map((logits) => {
    let sum = 0;
    for (let at = 0; at < error.length; at++) sum += error[at] * logits[at];
    return sum;
  });
  const mean = alongError.reduce((sum, each) => sum + each) / models;
  return Math.sqrt(alongError.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (models - 1));
}

const trainProbe = defineTask(
  import.meta.url,
  'train-probe',
  (
    { examples, rows, penalty }: { examples: Examples; rows: Int32Array; penalty: number },
    { device, job },
  ) => {
    const loss = new SoftmaxLoss(device, blocksOf(examples, rows), penalty);
    return fitHead(loss, zeroHead(examples), TOLERANCE, (done) => job.progress('', done));
  },
);

interface Scoring {
  examples: Examples;
  heads: Head[];
  /** The model that was trained on each row, or -1. */
  seenBy: Int32Array;
  span: Span;
}

const scoreRows = defineTask(
  import.meta.url,
  'score-rows',
  async ({ examples, heads, seenBy, span }: Scoring, { device, job }) => {
    const { labels, classCount } = examples;
    const scores = new Float32Array(span.end - span.start);
    for (const { start, end } of spans(scores.length, BLOCK_ROWS)) {
      job.progress('', start / scores.length);
      const rows = positions(end - start).map((at) => span.start + start + at);
      const block = blockOf(examples, rows);
      const logits: Float32Array[] = [];
      for (const head of heads) logits.push(await logitsOf(device, block, head));
      rows.forEach((row, at) => {
        const unseen = logits.filter((_, model) => model !== seenBy[row]);
        const own = unseen.map((all) => all.subarray(at * classCount, (at + 1) * classCount));
        scores[start + at] = uncertaintyOf(own, labels[row]);
      });
    }
    return scores;
  },
);

/** Each row's uncertainty, from linear models on disjoint probes, without the one that saw it. */
export function uncertainties(
  context: Context,
  parameters: { models: number; penalty: number },
): Promise<Float32Array> {
  const { pool, seed, compute, job } = context;
  const { models, penalty } = parameters;
  return remember(context, { name: 'cops', uses: ['labels', 'seed'], parameters }, async () => {
    const examples = await workingExamples(context);
    const probes = stratifiedShares(
      pool,
      Math.min(models, pool.size),
      MOST_PROBE_ROWS_A_CLASS * examples.classCount,
      new Random(seedFor(seed, 'cops', 'probes')),
    );
    const trainings = probes.map((rows) => ({ examples, rows, penalty }));
    const heads = await compute.map(trainProbe, trainings, job, 'Training the probe models');

    const seenBy = sharedIntegers(pool.size).fill(-1);
    probes.forEach((rows, model) => rows.forEach((row) => (seenBy[row] = model)));
    const scorings = spans(pool.size, ROWS_A_TASK).map((span) => ({
      examples,
      heads,
      seenBy,
      span,
    }));
    const parts = await compute.map(scoreRows, scorings, job, 'Measuring uncertainty');
    const scores = new Float32Array(pool.size);
    parts.forEach((part, at) => scores.set(part, at * ROWS_A_TASK));
    return scores;
  });
}
