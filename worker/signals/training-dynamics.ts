import { gatherRows, spans } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import { createClassifier, margin, oneHot } from '../models/classifier.ts';
import type { Examples } from '../models/classifier.ts';
import { cartographyMeasures, ConfidenceHistory, type Cartography } from './confidence-history.ts';
import { watchLosses, type LossRun } from './loss-dynamics.ts';
import { meanOverRuns, meansOf } from './run-means.ts';
import { remember, type Context } from './signal.ts';
import { workingExamples } from './working-features.ts';

/** How each row fared while a model learned, averaged over runs. NaN for a row that it never met. */
export interface TrainingDynamics {
  /** The length of (softmax - one-hot) after `el2nEpoch` epochs. */
  el2n: Float32Array;
  /** How often the row went from right to wrong; the number of epochs if it was never right. */
  forgetting: Float32Array;
  /** The mean over epochs of the label's logit minus the largest other. */
  aum: Float32Array;
  /** For each epoch, the share of rows that were right when their turn came. */
  accuracy: Float32Array;
  el2nEpoch: number;
  /** There if it was asked for. */
  cartography?: Cartography;
  /** With the proxy's `cartography`: the probability of each row's label, epoch after epoch. */
  curves?: Float32Array;
  /** Where a label is not one class: the proxy's losses, of which `aum` is then the negative. */
  losses?: Omit<LossRun, 'el2n'>;
  /** For a recorded run, which numbers its own epochs. The proxy's count from 1. */
  recorded?: {
    epochs: number[];
    /** By epoch, where losses are all that it has, and the other measures are estimates. */
    meanLosses?: Float32Array;
    warnings: string[];
  };
}

export interface DynamicsOptions {
  /** A large pool's runs then stop once EL2N is taken, and the other measures cover only those epochs. */
  el2nAlone?: boolean;
  /** It costs the proxy a softmax for every row and epoch. */
  cartography?: boolean;
}

const RUNS = 4;
const LEARNING_RATE = 2e-3;
/** Up to here, all the epochs cost so little that one training may as well serve every score. */
const MOST_ROWS_ALWAYS_WATCHED = 20_000;

interface Plan {
  batchSize: number;
  epochs: number;
  el2nEpoch: number;
  cartography?: true;
}

/** Small sets get smaller batches and more epochs, so that every set gets enough steps to learn. */
function planFor(rows: number): Plan {
  const batchSize = Math.min(256, Math.max(16, Math.round(rows / 50)));
  const epochs = Math.min(30, Math.max(10, Math.ceil(1000 / Math.ceil(rows / batchSize))));
  return { batchSize, epochs, el2nEpoch: Math.round(epochs / 5) };
}

/** Follows rows through the epochs, given their margins as they are met. */
export class MarginHistory {
  private readonly epochs: number;
  private readonly sums: Float32Array;
  private readonly visits: Uint32Array;
  private readonly lapses: Float32Array;
  /** 0 never right, 1 right last time, 2 right once but wrong last time. */
  private readonly state: Uint8Array;

  constructor(rows: number, epochs: number) {
    this.epochs = epochs;
    this.sums = new Float32Array(rows);
    this.visits = new Uint32Array(rows);
    this.lapses = new Float32Array(rows);
    this.state = new Uint8Array(rows);
  }

  record(row: number, rowMargin: number): void {
    this.sums[row] += rowMargin;
    this.visits[row]++;
    if (rowMargin > 0) this.state[row] = 1;
    else if (this.state[row] === 1) {
      this.state[row] = 2;
      this.lapses[row]++;
    }
  }

  get aum(): Float32Array {
    return this.sums.map((sum, row) => sum / this.visits[row]);
  }

  get forgetting(): Float32Array {
    return this.lapses.map((count, row) =>
      this.visits[row] === 0 ? NaN : this.state[row] === 0 ? this.epochs : count,
    );
  }
}

function crossEntropy(logits: Float32Array, label: number): number {
  const largest = logits.reduce((most, logit) => Math.max(most, logit));
  const total = logits.reduce((sum, logit) => sum + Math.exp(logit - largest), 0);
  return largest + Math.log(total) - logits[label];
}

async function watchOneRun(
  { examples, plan, seed }: { examples: Examples; plan: Plan; seed: number },
  { device, job }: TaskContext,
): Promise<TrainingDynamics> {
  const { features, labels, classCount } = examples;
  const { batchSize, epochs, el2nEpoch } = plan;
  const random = new Random(seed);
  const network = createClassifier(device, examples, random);
  const history = new MarginHistory(features.rows, epochs);
  const accuracy = new Float32Array(epochs);
  const order = positions(features.rows);
  const buffer = new Float32Array(batchSize * features.columns);
  const charted = plan.cartography && {
    confidences: new ConfidenceHistory(features.rows),
    curves: new Float32Array(epochs * features.rows),
  };
  let el2n: Float32Array = new Float32Array();

  for (let epoch = 0; epoch < epochs; epoch++) {
    random.shuffle(order);
    let right = 0;
    for (const { start, end } of spans(order.length, batchSize)) {
      job.progress('', (epoch + start / order.length) / epochs);
      const batch = order.subarray(start, end);
      const rows = gatherRows(features, batch, buffer);
      const logits = await network.step(rows, oneHot(examples, batch), LEARNING_RATE);
      for (let at = 0; at < batch.length; at++) {
        const rowMargin = margin(logits, at * classCount, classCount, labels[batch[at]]);
        history.record(batch[at], rowMargin);
        if (rowMargin > 0) right++;
        if (!charted) continue;
        const [row, own] = [batch[at], logits.subarray(at * classCount, (at + 1) * classCount)];
        const loss = crossEntropy(own, labels[row]);
        charted.curves[epoch * features.rows + row] = Math.exp(-loss);
        charted.confidences.record(row, Math.exp(-loss), rowMargin > 0, loss);
      }
    }
    accuracy[epoch] = right / order.length;
    if (epoch + 1 === el2nEpoch)
      el2n = await network.errorNorms(examples, positions(order.length), job);
  }
  const extras = charted && {
    cartography: charted.confidences.cartography,
    curves: charted.curves,
  };
  return { el2n, forgetting: history.forgetting, aum: history.aum, accuracy, el2nEpoch, ...extras };
}

const watchRun = defineTask(import.meta.url, 'watch-run', watchOneRun);

/** No row is right or wrong there, so forgetting and accuracy are unknown. */
function fromLosses(runs: LossRun[], { el2nEpoch }: Plan): TrainingDynamics {
  const { el2n, ...losses } = meansOf(runs, ['el2n', 'loss', 'meanLosses']);
  const [forgetting, accuracy] = [el2n, losses.meanLosses].map((own) => own.map(() => NaN));
  return { el2n, aum: losses.loss.map((loss) => -loss), forgetting, accuracy, el2nEpoch, losses };
}

/** The proxy's. No option changes the value of a measure that it leaves whole. */
export function trainingDynamics(
  context: Context,
  { el2nAlone, cartography }: DynamicsOptions = {},
): Promise<TrainingDynamics> {
  const plan = planFor(context.pool.size);
  if (cartography) plan.cartography = true;
  if (el2nAlone && context.pool.size > MOST_ROWS_ALWAYS_WATCHED) plan.epochs = plan.el2nEpoch;
  const key = { name: 'training-dynamics 3', parameters: plan };
  return remember(context, { ...key, uses: ['labels', 'seed'] }, async () => {
    const examples = await workingExamples(context);
    const inputs = Array.from({ length: RUNS }, (_, run) => ({
      examples,
      plan,
      seed: seedFor(context.seed, 'dynamics', run),
    }));
    const [{ compute, job }, stage] = [context, 'Scoring difficulty'];
    if (examples.wanted)
      return fromLosses(await compute.map(watchLosses, inputs, job, stage), plan);
    const runs = await compute.map(watchRun, inputs, job, stage);
    const charts = runs.flatMap((run) => run.cartography ?? []);
    return {
      ...meansOf(runs, ['el2n', 'forgetting', 'aum', 'accuracy']),
      el2nEpoch: runs[0].el2nEpoch,
      ...(cartography && {
        cartography: meansOf(charts, cartographyMeasures),
        curves: meanOverRuns(runs.map(({ curves = [] }) => curves)),
      }),
    };
  });
}
