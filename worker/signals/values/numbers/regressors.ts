/** Out-of-fold predictions of a number by trees, ridge regression and a network. */
import { solveSymmetric } from '../../../compute/cholesky.ts';
import type { Work } from '../../../compute/compute.ts';
import { tensor } from '../../../compute/device.ts';
import { createMatrix, sharedFloats, spans, type Matrix } from '../../../compute/matrix.ts';
import { positions } from '../../../compute/order.ts';
import { Random } from '../../../compute/random.ts';
import { defineTask } from '../../../compute/task.ts';
import { crossProduct } from '../../../models/ridge.ts';
import { binFeatures, type BinnedColumn } from '../../../models/trees/bins.ts';
import { boost, type Boosting } from '../../../models/trees/boosting.ts';
import type { Context } from '../../signal.ts';
import { workingFeatures } from '../../working-features.ts';
import { networkOutputs, type Fold } from '../fold-outputs.ts';
import { centredRanks } from '../rank-test.ts';

const MOST_OWN_COLUMNS = 1024;
const BLOCK_ROWS = 512;
/** Times the square root of the rows, for features of variance 1. */
const PENALTIES = [0.03, 1, 10, 100];
const BATCH_SIZE = 128;
const LEAST_TRUST = 1e-3;
const NETWORK = { epochs: 12, fewestSteps: 300, mostSteps: 1500, rate: 6e-3 };

/** Standardised targets by row, with how far each is believed. Both lie in shared memory. */
export interface Taught {
  targets: Float32Array;
  weights: Float32Array;
  folds: Fold[];
  stage: string;
}

export function shared(values: ArrayLike<number>): Float32Array {
  return createMatrix(values.length, 1, values).data;
}

const binTask = defineTask(
  import.meta.url,
  'bin-features',
  ({ features, ranks }: { features: Matrix; ranks: Float32Array }) => binFeatures(features, ranks),
);

/** The source's own columns where they are few enough, since a rotation blurs what trees split on. */
export async function treeColumns(context: Context, values: Float64Array): Promise<BinnedColumn[]> {
  const { pool, compute, job } = context;
  const features = await (pool.features.columns <= MOST_OWN_COLUMNS
    ? pool.features.resident(job)
    : workingFeatures(context));
  return compute.run(binTask, { features, ranks: centredRanks(values, positions(pool.size)) }, job);
}

const boostFold = defineTask(
  import.meta.url,
  'boost-fold',
  ({ boosting, fold, into }: { boosting: Boosting; fold: Fold; into: Float32Array }, { job }) => {
    const outputs = boost(boosting, fold, new Random(fold.seed), job);
    fold.unseen.forEach((row, at) => (into[row] = outputs[at]));
  },
);

export async function treeOutputs(
  { compute, job }: Work,
  { folds, stage, ...taught }: Taught,
  settings: Omit<Boosting, 'targets' | 'weights'>,
): Promise<Float32Array> {
  const [boosting, into] = [{ ...settings, ...taught }, sharedFloats(taught.targets.length)];
  if (settings.columns.length > 0)
    await compute.map(
      boostFold,
      folds.map((fold) => ({ boosting, fold, into })),
      job,
      stage,
    );
  return into;
}

/** Each fold's weighted products of [features, 1, target] are summed once, and serve all the others. */
const ridgeFolds = defineTask(
  import.meta.url,
  'ridge-folds',
  async ({ features, targets, weights, folds }: Taught & { features: Matrix }, { device, job }) => {
    const { data, columns, rows: size } = features;
    const [inputs, width] = [columns + 1, columns + 2];
    const [buffer, total] = [new Float64Array(BLOCK_ROWS * width), new Float64Array(width * width)];
    const parts = folds.map(() => total.slice());
    for (const [fold, { unseen }] of folds.entries()) {
      for (const { start, end } of spans(unseen.length, BLOCK_ROWS)) {
        job.throwIfCancelled();
        for (let at = start, to = 0; at < end; at++) {
          const [row, root] = [unseen[at], Math.sqrt(weights[unseen[at]])];
          for (let i = 0; i < columns; i++) buffer[to++] = root * data[row * columns + i];
          buffer[to++] = root;
          buffer[to++] = root * targets[row];
        }
        const rows = tensor(buffer.subarray(0, (end - start) * width), end - start, width);
        const product = (await device.run(crossProduct, { rows })).product.data as Float64Array;
        for (let at = 0; at < total.length; at++) {
          parts[fold][at] += product[at];
          total[at] += product[at];
        }
      }
    }
    const fits = PENALTIES.map((penalty) => {
      const outputs = new Float32Array(size);
      let loss = 0;
      folds.forEach(({ unseen }, fold) => {
        const [sums, system] = [parts[fold], new Float64Array(inputs * inputs)];
        for (let i = 0; i < inputs; i++) {
          for (let j = 0; j < inputs; j++)
            system[i * inputs + j] = total[i * width + j] - sums[i * width + j];
          system[i * inputs + i] += i < columns ? penalty * Math.sqrt(size) : 1e-3;
        }
        const side = new Float64Array(inputs).map(
          (_, i) => total[inputs * width + i] - sums[inputs * width + i],
        );
        const slopes = solveSymmetric(system, inputs, side);
        for (const row of unseen) {
          let output = slopes[columns];
          for (let i = 0; i < columns; i++) output += slopes[i] * data[row * columns + i];
          outputs[row] = output;
          loss += weights[row] * Math.abs(output - targets[row]);
        }
      });
      return { outputs, loss };
    });
    return fits.reduce((best, fit) => (fit.loss < best.loss ? fit : best)).outputs;
  },
);

export function ridgeOutputs(
  { compute, job }: Work,
  taught: Taught,
  features: Matrix,
): Promise<Float32Array> {
  return compute.run(ridgeFolds, { ...taught, features }, job);
}

export async function networkNumbers(
  work: Work,
  { targets, weights, folds, stage }: Taught,
  features: Matrix,
): Promise<Float32Array> {
  const wanted = {
    loss: 'squared' as const,
    matrix: createMatrix(features.rows, 1, targets),
    centre: 0,
    scale: 1,
  };
  const examples = { features, labels: new Int32Array(0), classCount: 1, wanted };
  const trust = sharedFloats(weights.length);
  weights.forEach((weight, row) => (trust[row] = weight > LEAST_TRUST ? weight : LEAST_TRUST));
  const { epochs, fewestSteps, mostSteps, rate } = NETWORK;
  const steps = Math.min(
    mostSteps,
    Math.max(fewestSteps, Math.ceil((epochs * folds[0].rows.length) / BATCH_SIZE)),
  );
  const training = { examples, trust, steps, batchSize: BATCH_SIZE, rate };
  return (await networkOutputs(work, training, folds, stage)).data;
}
