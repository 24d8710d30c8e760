import { floats, tensor, type Program } from '../compute/device.ts';
import { eigenpairs } from '../compute/eigen.ts';
import { createMatrix, type Matrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import { addRows } from '../models/ridge.ts';
import { outputLayer, proxyBlocks, type Reading } from './label-proxy.ts';

const MOST_CURVATURE_ROWS = 8192;

const deviate: Program<'deviations'> = {
  key: 'posterior-deviations',
  build: (graph) => ({ deviations: graph.input('root').transposedTimes(graph.input('signs')) }),
};

/**
 * The precision of one class's output weights: c Σ hhᵀ over the labelled rows, where h is the hidden
 * layer and a 1, plus that of a prior as wide as the fitted weights. The curvature c = p(1 - p) is
 * taken at even odds between the classes, since at the fit it is near 0 for every row learnt.
 */
async function precisionOf(
  labelled: Reading,
  random: Random,
  { device, job }: TaskContext,
): Promise<Float64Array> {
  const { hidden: units, outputs } = labelled.proxy.shape;
  const width = units + 1;
  const rows = random.sample(labelled.rows, MOST_CURVATURE_ROWS);
  const sums = new Float64Array(width * (width + 1));
  for await (const { hidden } of proxyBlocks(device, { ...labelled, rows })) {
    job.throwIfCancelled();
    const examples = { features: hidden, labels: new Int32Array(hidden.rows), classCount: 1 };
    await addRows(device, examples, sums, positions(hidden.rows));
  }
  const curvature = ((outputs - 1) / outputs ** 2) * (labelled.rows.length / rows.length);
  const precision = sums.slice(0, width * width).map((sum) => curvature * sum);
  const fitted = outputLayer(labelled.proxy);
  const prior = fitted.length / fitted.reduce((sum, weight) => sum + weight * weight, 0);
  for (let at = 0; at < width; at++) precision[at * width + at] += prior;
  return precision;
}

/**
 * Output layers that the labels leave plausible, by a Laplace approximation about the proxy's own.
 * They stand side by side: a row for each hidden unit and then the biases, a column for each class
 * of each model.
 */
export const drawOutputLayers = defineTask(
  import.meta.url,
  'draw-output-layers',
  async (input: Reading & { models: number; seed: number }, context): Promise<Matrix> => {
    const { proxy, models } = input;
    const { outputs } = proxy.shape;
    const [width, columns] = [proxy.shape.hidden + 1, models * outputs];
    const random = new Random(input.seed);
    const axes = eigenpairs(await precisionOf(input, random, context), width);
    const root = tensor(new Float32Array(axes.length * width), axes.length, width);
    axes.forEach(({ value, vector }, at) =>
      root.data.set(
        vector.map((cell) => cell / Math.sqrt(value)),
        at * width,
      ),
    );

    // A logit sums over a hundred of these, so signs serve as well as normal numbers, and are quicker.
    const signs = tensor(new Float32Array(axes.length * columns), axes.length, columns);
    for (let at = 0; at < signs.data.length; at++) signs.data[at] = 2 * random.below(2) - 1;
    const { deviations } = await context.device.run(deviate, { root, signs });
    const [layers, fitted] = [createMatrix(width, columns, floats(deviations)), outputLayer(proxy)];
    for (let unit = 0, at = 0; unit < width; unit++) {
      for (let column = 0; column < columns; column++)
        layers.data[at++] += fitted[unit * outputs + (column % outputs)];
    }
    return layers;
  },
);
