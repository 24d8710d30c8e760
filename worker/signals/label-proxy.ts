import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { floats, tensor, type Device, type Program } from '../compute/device.ts';
import {
  createMatrix,
  gatherRows,
  rowOf,
  sharedFloats,
  spans,
  toShared,
  type Matrix,
} from '../compute/matrix.ts';
import { positions, sortedBy } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import { filledClasses } from '../features/pool.ts';
import { calibrate, logShares } from '../models/calibration.ts';
import { forward, type NetworkShape } from '../models/network.ts';
import { quickShape } from '../models/quick-learner.ts';
import { fitProxy } from './label-proxy-fit.ts';
import { remember, type Context } from './signal.ts';
import { workingFeatures } from './working-features.ts';

const BLOCK_ROWS = 512;
const TASK_ROWS = 8192;
const FOLDS = 5;
/** Folds are tried until so many rows have been held out. */
const ENOUGH_HELD_OUT = 200;
const MOST_HELD_OUT = 1000;
/** The held-out log likelihood that the briefly trained network must gain to be chosen. */
const LEAST_GAIN = 1;
const FEWEST_TO_CALIBRATE = 16;

/** A calibrated network of the rows that have labels, with an output for each class that has one. */
export interface LabelProxy {
  shape: NetworkShape;
  weights: Float32Array;
  /** The class that each output stands for. */
  classes: Int32Array;
  /** Of the held-out folds. Proxies of the same labels and seed can be compared by it. */
  loss: number;
}

/** The output layer within the weights: a row for each hidden unit, and then the biases. */
export function outputLayer({ shape, weights }: LabelProxy): Float32Array {
  return weights.subarray((shape.inputs + 1) * shape.hidden);
}

/** Not stratified: a class's only row must be held out too, to show how often a class is new. */
function foldsOf(rows: Int32Array, random: Random): Int32Array[] {
  if (rows.length < FEWEST_TO_CALIBRATE) return [];
  const shuffled = random.shuffle(rows.slice());
  return spans(rows.length, Math.min(MOST_HELD_OUT, Math.ceil(rows.length / FOLDS)))
    .filter(({ start }) => start < ENOUGH_HELD_OUT)
    .map(({ start, end }) => shuffled.slice(start, end));
}

/**
 * Needs labels in two classes. Further networks, each trained beside it without a fold of the rows,
 * show how long to train and how to calibrate its logits.
 */
export function labelProxy(context: Context, { dropout = false } = {}): Promise<LabelProxy> {
  const { pool, compute, job } = context;
  const key = { name: 'label-proxy', uses: ['labels' as const, 'seed' as const], memoryOnly: true };
  return remember(context, { ...key, parameters: dropout }, async () => {
    const classes = positions(pool.target.members.length).filter(
      (at) => pool.target.members[at].length > 0,
    );
    const labels = toShared(pool.target.labels);
    classes.forEach((label, output) =>
      pool.target.members[label].forEach((row) => (labels[row] = output)),
    );
    const examples = {
      features: await workingFeatures(context),
      labels,
      classCount: classes.length,
    };
    const rows = positions(pool.size).filter((row) => labels[row] !== UNLABELLED);

    const seed = seedFor(context.seed, 'label-proxy');
    const trainings = [new Int32Array(0), ...foldsOf(rows, new Random(seed))].map((heldOut) => {
      const isHeldOut = new Set(heldOut);
      return { examples, rows: rows.filter((row) => !isHeldOut.has(row)), heldOut, dropout, seed };
    });
    const [all, ...folds] = await compute.map(fitProxy, trainings, job, 'Learning from the labels');
    const [full, brief] = (['full', 'brief'] as const).map((length) => ({
      whole: all[length],
      ...calibrate(folds.map((fold) => fold[length])),
    }));
    const { whole, sharpness, priorWeight, loss } =
      brief.loss + LEAST_GAIN < full.loss ? brief : full;

    const proxy = {
      shape: quickShape(examples),
      weights: sharedFloats(whole.weights.length),
      classes,
      loss,
    };
    proxy.weights.set(whole.weights);
    outputLayer(proxy).forEach((weight, at, layer) => (layer[at] = sharpness * weight));
    const biases = proxy.weights.subarray(-classes.length);
    logShares(whole.counts).forEach((share, at) => (biases[at] += priorWeight * share));
    return proxy;
  });
}

/** Some rows for the proxy to read. `features` are working features. */
export interface Reading {
  proxy: LabelProxy;
  features: Matrix;
  rows: Int32Array;
}

export interface ProxyBlock {
  rows: Int32Array;
  /** Where the block starts in the reading's rows. */
  start: number;
  hidden: Matrix;
  /** A column for each of the proxy's `classes`. */
  probabilities: Matrix;
}

/** The proxy's view of the rows, a block at a time, in private memory. For use inside a task. */
export async function* proxyBlocks(
  device: Device,
  { proxy, features, rows: all }: Reading,
  blockRows = BLOCK_ROWS,
): AsyncGenerator<ProxyBlock> {
  const { shape } = proxy;
  const program: Program<'hidden' | 'probabilities'> = {
    key: `label-proxy ${Object.values(shape).join()}`,
    build(graph) {
      const { hidden, outputs } = forward(graph, shape);
      return { hidden, probabilities: outputs.map('Softmax') };
    },
  };
  const weights = tensor(new Float32Array(proxy.weights), proxy.weights.length);
  const buffer = new Float32Array(blockRows * features.columns);
  for (const { start, end } of spans(all.length, blockRows)) {
    const rows = all.subarray(start, end);
    const read = await device.run(program, { rows: gatherRows(features, rows, buffer), weights });
    yield {
      rows,
      start,
      hidden: { rows: rows.length, columns: shape.hidden, data: floats(read.hidden) },
      probabilities: {
        rows: rows.length,
        columns: shape.outputs,
        data: floats(read.probabilities),
      },
    };
  }
}

/** The pool's `rows`, cut into tasks. `offset` is where each part starts among them. */
export async function readingsOf(
  context: Context,
  rows: Int32Array,
): Promise<(Reading & { offset: number })[]> {
  const [proxy, features] = [await labelProxy(context), await workingFeatures(context)];
  return spans(rows.length, TASK_ROWS).map(({ start, end }) => ({
    proxy,
    features,
    rows: rows.slice(start, end),
    offset: start,
  }));
}

const predict = defineTask(
  import.meta.url,
  'label-probabilities',
  async (input: Reading & { offset: number; into: Matrix }, { device, job }) => {
    const { proxy, offset, into } = input;
    const { classes } = proxy;
    for await (const { rows, start, probabilities } of proxyBlocks(device, input)) {
      job.progress('', start / input.rows.length);
      for (let row = 0, from = 0; row < rows.length; row++) {
        const to = (offset + start + row) * into.columns;
        for (let at = 0; at < classes.length; at++)
          into.data[to + classes[at]] = probabilities.data[from++];
      }
    }
  },
);

async function probabilitiesOf(context: Context, rows: Int32Array): Promise<Matrix> {
  const into = createMatrix(rows.length, context.pool.target.classNames.length);
  const inputs = (await readingsOf(context, rows)).map((reading) => ({ ...reading, into }));
  await context.compute.map(predict, inputs, context.job, 'Predicting classes');
  return into;
}

/** For each of `rows`, up to `most` classes, best first. None until two classes have labels. */
export async function likeliestClasses(
  context: Context,
  rows: Int32Array,
  most: number,
): Promise<{ label: number; probability: number }[][]> {
  if (filledClasses(context.pool) < 2) return Array.from(rows, () => []);
  const { classes } = await labelProxy(context);
  const probabilities = await probabilitiesOf(context, rows);
  return Array.from(rows, (_, at) => {
    const own = rowOf(probabilities, at);
    const falling = sortedBy(
      classes,
      own.map((probability) => -probability),
    );
    return Array.from(falling.subarray(0, most), (label) => ({ label, probability: own[label] }));
  });
}
