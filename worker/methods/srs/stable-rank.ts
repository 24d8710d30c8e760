import { floats, tensor, type Program } from '../../compute/device.ts';
import { eigenpairs } from '../../compute/eigen.ts';
import { spans } from '../../compute/matrix.ts';
import { sumOf } from '../../compute/order.ts';
import { rateAt } from '../schedule/plan.ts';
import type { SamplerContext, RoundRows } from '../schedule/schedule-method.ts';
import { layerBounds } from './rank-bound.ts';

const MOST_BATCHES = 16;
/** The bound is taken on a batch of this many rows, whatever the size of those that are trained on. */
const BOUND_ROWS = 128;

const batchGradient: Program<'gradient'> = {
  key: 'last-layer gradient',
  build(graph) {
    const slopes = graph.input('slopes').mul(graph.input('weights'));
    return {
      gradient: graph
        .input('inputs')
        .transposedTimes(slopes)
        .concat([slopes.sum(0)]),
    };
  },
};

function innerProduct(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** |G|² / σ_max(G)² for the matrix G with these rows; 1 where all are zero. */
export function stableRank(rows: Float32Array[]): number {
  const gram = Float64Array.from(rows.flatMap((a) => rows.map((b) => innerProduct(a, b))));
  const values = eigenpairs(gram, rows.length).map(({ value }) => value);
  return values.length > 0 ? sumOf(values) / values[0] : 1;
}

/** Algorithm 2's bound for the next epoch, summed over the layers, after so many `steps`. */
export async function boundedRank(
  { learner, plan }: SamplerContext,
  { rows, weights }: Required<RoundRows>,
  steps: number,
): Promise<number> {
  if (!learner.bothLayers) throw new Error('The stable rank needs a classifier.');
  const layers = await learner.bothLayers(rows.subarray(0, BOUND_ROWS));
  const learningRate = layers.learningRate * rateAt(steps, plan.steps);
  const trajectory = { learningRate, steps: plan.steps / plan.epochs };
  return sumOf(layerBounds(layers, weights.subarray(0, BOUND_ROWS), trajectory));
}

/** Of the last layer's gradients on a round's first batches, under the model as it is now. */
export async function gradientRank(
  { learner, device, plan, job }: SamplerContext,
  { rows, weights }: Required<RoundRows>,
): Promise<number> {
  if (!learner.lastLayer) throw new Error('The stable rank needs a classifier.');
  const gradients: Float32Array[] = [];
  for (const { start, end } of spans(rows.length, plan.batchSize).slice(0, MOST_BATCHES)) {
    job.throwIfCancelled();
    const shares = weights.slice(start, end).map((weight) => weight / (end - start));
    const { gradient } = await device.run(batchGradient, {
      ...(await learner.lastLayer(rows.subarray(start, end))),
      weights: tensor(shares, end - start, 1),
    });
    gradients.push(floats(gradient));
  }
  return stableRank(gradients);
}
