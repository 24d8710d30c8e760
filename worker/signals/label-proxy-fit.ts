import { floats } from '../compute/device.ts';
import { createMatrix, type Matrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { PointCloud } from '../compute/point-cloud.ts';
import { Random } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import type { HeldOutFold } from '../models/calibration.ts';
import type { Examples } from '../models/classifier.ts';
import { trainQuickly } from '../models/quick-learner.ts';

const BATCH_ROWS = 128;
/** A batch of few labels holds up to four jittered copies of each, within this many more rows. */
const EXTRA_BATCH_ROWS = 32;
const EPOCHS = 15;
const [FEWEST_STEPS, MOST_STEPS] = [150, 2000];
const MOST_STEPS_A_LABEL = 8;
/** The share of the steps that a network stopped early gets. */
const BRIEF_SHARE = 1 / 8;
const RATE = 5e-3;
/** A step moves a hidden unit less the fewer inputs it has, so narrower rows get more and longer. */
const AMPLE_COLUMNS = 32;
const MOST_JITTERED_ROWS = 24_576;
/** Up to this many labels a class, the jitter is as long as the step to a labelled neighbour. */
const SCARCE_LABELS = 12;
const SPACING_ROWS = 256;
const NOISE_VALUES = 8192;

export interface ProxyTraining {
  examples: Examples;
  rows: Int32Array;
  /** Rows outside `rows` on which to calibrate. */
  heldOut: Int32Array;
  dropout?: boolean;
  seed: number;
}

type TrainedProxy = HeldOutFold & { weights: Float32Array };

/** The median distance from a row to its nearest other, in a sample, per column. */
async function spacing(
  { device }: TaskContext,
  features: Matrix,
  rows: Int32Array,
  random: Random,
): Promise<number> {
  const cloud = new PointCloud(features, random.sample(rows, SPACING_ROWS));
  const { size } = cloud;
  const squares = await cloud.squaredDistances(device, positions(size));
  const nearest = new Float32Array(size).fill(Infinity);
  squares.forEach((square, at) => {
    const [from, to] = [Math.floor(at / size), at % size];
    if (from !== to && square < nearest[from]) nearest[from] = square;
  });
  return Math.sqrt(Math.max(0, nearest.sort()[size >> 1]) / features.columns);
}

/** `count` rows that go round and round `rows`, each with Gaussian noise of its own. */
function jittered(
  { features: { columns, data }, labels, classCount }: Examples,
  rows: Int32Array,
  count: number,
  deviation: number,
  random: Random,
): Examples {
  const noise = new Float32Array(NOISE_VALUES + columns).map(() => deviation * random.normal());
  const sources = positions(count).map((copy) => rows[copy % rows.length]);
  const features = createMatrix(count, columns);
  const copies = features.data;
  for (let copy = 0, to = 0; copy < count; copy++) {
    const [from, offset] = [sources[copy] * columns, random.below(NOISE_VALUES)];
    for (let at = 0; at < columns; at++) copies[to++] = data[from + at] + noise[offset + at];
  }
  return { features, labels: sources.map((row) => labels[row]), classCount };
}

/**
 * Trains on jittered copies of the rows, which keeps a network from learning a few by heart. Where
 * features are weak or labels wrong that is not enough, so a second network is trained only briefly.
 */
export const fitProxy = defineTask(
  import.meta.url,
  'fit-label-proxy',
  async ({ examples, rows, heldOut, dropout, seed }: ProxyTraining, context) => {
    const { features, labels, classCount } = examples;
    const random = new Random(seed);
    const batchSize = Math.min(BATCH_ROWS, 4 * rows.length, rows.length + EXTRA_BATCH_ROWS);
    const narrowness = Math.max(1, Math.sqrt(AMPLE_COLUMNS / features.columns));
    const wanted = Math.ceil((EPOCHS * rows.length) / batchSize);
    const fewest = Math.min(FEWEST_STEPS, MOST_STEPS_A_LABEL * rows.length);
    const steps = Math.min(MOST_STEPS, Math.ceil(Math.max(fewest, wanted) * narrowness));
    const copies = Math.floor(Math.min(MOST_JITTERED_ROWS, steps * batchSize) / rows.length);

    let taught = { examples, rows };
    if (copies > 1) {
      const scarcity = Math.min(1, Math.sqrt((SCARCE_LABELS * classCount) / rows.length));
      const deviation = scarcity * (await spacing(context, features, rows, random));
      const count = copies * rows.length;
      taught = {
        examples: jittered(examples, rows, count, deviation, random),
        rows: positions(count),
      };
    }
    const counts = new Int32Array(classCount);
    for (const row of rows) counts[labels[row]]++;
    const trainedFor = async (share: number): Promise<TrainedProxy> => {
      const training = {
        ...taught,
        distinctRows: rows.length,
        steps: Math.ceil(share * steps),
        batchSize,
        dropout,
      };
      const network = await trainQuickly({ ...training, rate: RATE * narrowness }, random, context);
      return {
        weights: floats(network.weights),
        logits: await network.predict(features, heldOut),
        labels: heldOut.map((row) => labels[row]),
        counts,
      };
    };
    return { full: await trainedFor(1), brief: await trainedFor(BRIEF_SHARE) };
  },
);
