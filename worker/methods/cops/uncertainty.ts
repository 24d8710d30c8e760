import { floats, tensor, type Device, type Program } from '../../compute/device.ts';
import { sharedIntegers, spans, type Span } from '../../compute/matrix.ts';
import { joinRows, positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { classTarget } from '../../features/target.ts';
import type { Examples } from '../../models/classifier.ts';
import { fitHead } from '../../models/softmax-fit.ts';
import {
  BLOCK_ROWS,
  blockOf,
  blocksOf,
  logitsOf,
  SoftmaxLoss,
  zeroHead,
} from '../../models/softmax.ts';
import type { Head } from '../../models/softmax.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { stratifiedShares } from '../../signals/stratified-shares.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { uncertaintyOf } from './disagreement.ts';

const MOST_PROBE_ROWS_A_CLASS = 1000;
const TOLERANCE = 1e-3;
const ROWS_A_TASK = 4 * BLOCK_ROWS;

/** From here on the exponentials take most of the time, and are left to the device's float32. */
const MANY_CLASSES = 128;

const softmaxProgram: Program<'probabilities'> = {
  key: 'cops-softmax',
  build: (graph) => ({ probabilities: graph.input('logits').map('Softmax') }),
};

async function softmaxOn(
  device: Device,
  logitsByModel: Float32Array[],
  classCount: number,
): Promise<Float32Array[]> {
  const byModel: Float32Array[] = [];
  for (const all of logitsByModel) {
    const logits = tensor(all, all.length / classCount, classCount);
    byModel.push(floats((await device.run(softmaxProgram, { logits })).probabilities));
  }
  return byModel;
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
      const probabilities =
        classCount >= MANY_CLASSES ? await softmaxOn(device, logits, classCount) : undefined;
      rows.forEach((row, at) => {
        const own = (byModel: Float32Array[]): Float32Array[] =>
          byModel
            .filter((_, model) => model !== seenBy[row])
            .map((all) => all.subarray(at * classCount, (at + 1) * classCount));
        scores[start + at] = uncertaintyOf(
          own(logits),
          labels[row],
          probabilities && own(probabilities),
        );
      });
    }
    return scores;
  },
);

/** Trains a linear model on each probe, and scores every row by those that `seenBy` leaves it. */
export async function probeUncertainties(
  context: Context,
  probes: Int32Array[],
  seenBy: Int32Array,
  penalty: number,
): Promise<Float32Array> {
  const { pool, compute, job } = context;
  const examples = await workingExamples(context);
  const trainings = probes.map((rows) => ({ examples, rows, penalty }));
  const heads = await compute.map(trainProbe, trainings, job, 'Training the probe models');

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
}

/** Disjoint shares of the labelled rows. */
export function disjointProbes({ pool, seed }: Context, models: number): Int32Array[] {
  const labelled = joinRows(pool.target.members).sort();
  const { labels, classNames } = pool.target;
  const shares = stratifiedShares(
    classTarget(
      labelled.map((row) => labels[row]),
      classNames,
    ),
    Math.min(models, labelled.length),
    MOST_PROBE_ROWS_A_CLASS * classNames.length,
    new Random(seedFor(seed, 'cops', 'probes')),
  );
  return shares.map((share) => share.map((at) => labelled[at]));
}

/** Each row's uncertainty, from linear models on disjoint probes, without the one that saw it. */
export function uncertainties(
  context: Context,
  parameters: { models: number; penalty: number },
): Promise<Float32Array> {
  return remember(context, { name: 'cops', uses: ['labels', 'seed'], parameters }, () => {
    const probes = disjointProbes(context, parameters.models);
    const seenBy = sharedIntegers(context.pool.size).fill(-1);
    probes.forEach((rows, model) => rows.forEach((row) => (seenBy[row] = model)));
    return probeUncertainties(context, probes, seenBy, parameters.penalty);
  });
}
