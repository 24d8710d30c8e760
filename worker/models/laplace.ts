/**
 * The Laplace posterior of a linear softmax classifier with a Gaussian prior. At the mode, the
 * Hessian is precision × I + Σ x xᵀ ⊗ (diag(p) - p pᵀ). The sum is taken as one Kronecker product,
 * of Σ w x xᵀ / Σ w and Σ (diag(p) - p pᵀ), where w is the trace of a row's own second factor.
 * That is exact for two classes.
 */
import { floats, tensor, type Program, type Tensor } from '../compute/device.ts';
import { eigenpairs, type Eigenpair } from '../compute/eigen.ts';
import { createMatrix, type Matrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import type { Random } from '../compute/random.ts';
import type { TaskContext } from '../compute/task.ts';
import type { Examples } from './classifier.ts';
import { crossProduct } from './ridge.ts';
import { fitHead } from './softmax-fit.ts';
import { blocksOf, logitsOf, softmaxInto, SoftmaxLoss, zeroHead } from './softmax.ts';
import type { Block, Head } from './softmax.ts';

/** Of the mean loss's gradient, in units of the prior's deviation. */
const FIT_TOLERANCE = 1e-3;
/** Beyond this, the classes' factor is taken as diagonal, since its eigenvectors would be slow. */
const MOST_COUPLED_CLASSES = 200;

export interface Evidence {
  examples: Examples;
  /** Of the prior, on every weight and bias. */
  precision: number;
  /** How many labelled rows each example stands for. */
  multiplicity: number;
}

type Factors = Record<'inputs' | 'classes', Eigenpair[]>;

/** Adds diag(p) - p pᵀ, or only its diagonal, to `sums`. Gives its trace. */
function addCovariance(sums: Float64Array, p: Float64Array, isCoupled: boolean): number {
  let trace = 0;
  for (let i = 0; i < p.length; i++) {
    trace += p[i] * (1 - p[i]);
    sums[i * p.length + i] += p[i];
    const [from, to] = isCoupled ? [0, p.length] : [i, i + 1];
    for (let j = from; j < to; j++) sums[i * p.length + j] -= p[i] * p[j];
  }
  return trace;
}

function diagonalPairs(matrix: Float64Array, size: number): Eigenpair[] {
  return Array.from({ length: size }, (_, at) => ({
    value: matrix[at * size + at],
    vector: new Float64Array(size).fill(1, at, at + 1),
  }));
}

async function factorsAt(
  { device, job }: TaskContext,
  blocks: Block[],
  mode: Head,
  classCount: number,
): Promise<Factors> {
  const [width, isCoupled] = [mode.length / classCount, classCount <= MOST_COUPLED_CLASSES];
  const [inputs, classes] = [new Float64Array(width ** 2), new Float64Array(classCount ** 2)];
  const p = new Float64Array(classCount);
  let total = 0;
  for (const block of blocks) {
    job.throwIfCancelled();
    const [logits, rows] = [await logitsOf(device, block, mode), new Float64Array(block.rows.data)];
    for (let row = 0; row < rows.length / width; row++) {
      softmaxInto(p, logits, row * classCount);
      const trace = addCovariance(classes, p, isCoupled);
      total += trace;
      for (let at = row * width; at < (row + 1) * width; at++) rows[at] *= Math.sqrt(trace);
    }
    const { product } = await device.run(crossProduct, { rows: tensor(rows, ...block.rows.shape) });
    (product.data as Float64Array).forEach((sum, at) => (inputs[at] += sum));
  }
  return {
    inputs: eigenpairs(
      inputs.map((sum) => sum / total),
      width,
    ),
    classes: (isCoupled ? eigenpairs : diagonalPairs)(classes, classCount),
  };
}

function axesOf(pairs: Eigenpair[]): Tensor {
  const { length } = pairs[0].vector;
  const axes = new Float32Array(pairs.length * length);
  pairs.forEach(({ vector }, at) => axes.set(vector, at * length));
  return tensor(axes, pairs.length, length);
}

/** Draws from the prior, less the share of them that the labels rule out along each pair of axes. */
function narrowing(models: number, classCount: number, factors: Factors): Program<'deviations'> {
  const [inputAxes, classAxes] = [factors.inputs.length, factors.classes.length];
  return {
    key: `laplace-deviations ${[models, classCount, inputAxes, classAxes].join()}`,
    build(graph) {
      const [prior, inputs, classes] = ['prior', 'inputs', 'classes'].map((name) =>
        graph.input(name),
      );
      const along = inputs.times(prior).reshape([-1, classCount]).timesTransposed(classes);
      const ruledOut = along.reshape([inputAxes, models, classAxes]).mul(graph.input('shares'));
      const byClass = ruledOut.reshape([-1, classAxes]).times(classes).reshape([inputAxes, -1]);
      return { deviations: prior.sub(inputs.transposedTimes(byClass)) };
    },
  };
}

/**
 * Classifiers that the labels leave plausible. They stand side by side: a row for each feature and
 * then the biases, a column for each class of each model.
 */
export async function drawClassifiers(
  context: TaskContext,
  { examples, precision, multiplicity }: Evidence,
  models: number,
  random: Random,
): Promise<Matrix> {
  const [{ device, job }, { classCount, labels }] = [context, examples];
  const blocks = blocksOf(examples, positions(labels.length));
  const loss = new SoftmaxLoss(device, blocks, precision / (multiplicity * labels.length));
  const tolerance = FIT_TOLERANCE * Math.sqrt(precision);
  const mode = await fitHead(loss, zeroHead(examples), tolerance, () => job.throwIfCancelled());
  const factors = await factorsAt(context, blocks, mode, classCount);

  const [width, columns] = [mode.length / classCount, models * classCount];
  const [prior, deviation] = [new Float32Array(width * columns), 1 / Math.sqrt(precision)];
  // A logit sums over dozens of these, so signs serve as well as normal numbers, and are quicker.
  for (let at = 0; at < prior.length; at++) prior[at] = random.below(2) ? deviation : -deviation;
  const shares = factors.inputs.flatMap((input) =>
    factors.classes.map(
      ({ value }) => 1 - Math.sqrt(precision / (precision + multiplicity * input.value * value)),
    ),
  );
  const { deviations } = await device.run(narrowing(models, classCount, factors), {
    prior: tensor(prior, width, columns),
    inputs: axesOf(factors.inputs),
    classes: axesOf(factors.classes),
    shares: tensor(Float32Array.from(shares), factors.inputs.length, 1, factors.classes.length),
  });
  const drawn = createMatrix(width, columns, floats(deviations));
  for (let feature = 0, at = 0; feature < width; feature++) {
    for (let column = 0; column < columns; column++)
      drawn.data[at++] += mode[(column % classCount) * width + feature];
  }
  return drawn;
}
