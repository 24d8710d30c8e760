import type { Pruner } from '../../../protocol/methods/compression.ts';
import type { Tensor } from '../../compute/device.ts';
import { rowOf, sliceRows, type Matrix } from '../../compute/matrix.ts';
import { seedFor } from '../../compute/random.ts';
import type { TaskContext } from '../../compute/task.ts';
import { activationsOf, weightedSums, zerosLike, type Layer } from '../../models/relu-chain.ts';
import { allocate } from './allocation.ts';
import { samplerOf } from './draws.ts';
import { liveGroups, signedGroups, uniformGroups, type Group } from './groups.ts';
import { withoutIdle, type IdleInputs } from './idle.ts';
import { ratesWithin, type LayerError } from './layer-errors.ts';
import { keepLargest } from './magnitude.ts';
import type { Probed } from './sensitivity.ts';

export interface Pruning {
  layers: Layer[];
  probed: Probed[];
  /** The rows, none of them a probe, on which amplification compares its attempts. */
  checks: Matrix;
  /** By the training rows. The baselines spend nothing on these. */
  idle: IdleInputs;
  /** What shares the budget between layers. Without them, all layers have one rate. */
  layerErrors?: LayerError[][];
  pruner: Pruner;
  /** In weights. */
  budget: number;
  attempts: number;
  /** Multiplies each layer's draws. */
  emphases: number[];
  seed: number;
}

/** For each neuron, the attempt with the least Σ |ẑ − z| over the rows. Of equals, the earliest. */
async function bestAttempts(
  dense: Matrix,
  sample: (attempt: number) => Matrix,
  attempts: number,
  rows: Tensor,
  { device }: TaskContext,
): Promise<Matrix> {
  const best = zerosLike(dense);
  const least = new Float64Array(dense.rows).fill(Infinity);
  const change = new Float32Array(dense.data.length);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const sparse = sample(attempt);
    for (let at = 0; at < change.length; at++) change[at] = sparse.data[at] - dense.data[at];
    const misses = await weightedSums(device, rows, change);
    for (let neuron = 0; neuron < dense.rows; neuron++) {
      let error = 0;
      for (let at = neuron; at < misses.length; at += dense.rows) error += Math.abs(misses[at]);
      if (error >= least[neuron]) continue;
      least[neuron] = error;
      rowOf(best, neuron).set(rowOf(sparse, neuron));
    }
  }
  return best;
}

export function groupsOf({ layers, probed, idle, pruner }: Pruning): Group[][] {
  if (pruner === 'uniform')
    return withoutIdle(layers, idle).map(({ weights }) => uniformGroups(weights));
  return layers.map(({ weights }, at) =>
    pruner === 'plain'
      ? signedGroups(weights, probed[at].sensitivities)
      : liveGroups(weights, probed[at]),
  );
}

/** Each layer's rate of draws, up to a factor that all share. */
function relativeRates({ pruner, emphases, layerErrors, budget }: Pruning): number[] {
  if (pruner === 'uniform') return emphases.map(() => 1);
  if (!layerErrors) return emphases;
  return ratesWithin(layerErrors, budget).map((rate, at) => rate * emphases[at]);
}

/** A sparse copy of the layers, with at most `budget` weights that are not 0. */
export async function prune(pruning: Pruning, context: TaskContext): Promise<Layer[]> {
  const { layers, checks, idle, pruner, budget, attempts, seed } = pruning;
  if (pruner === 'magnitude') return keepLargest(withoutIdle(layers, idle), budget);

  const groups = groupsOf(pruning);
  const draws = allocate(groups, relativeRates(pruning), budget, context.job);
  const activate = activationsOf(context.device, layers);
  const inputs =
    pruner === 'amplified' && (await activate(sliceRows(checks, { start: 0, end: checks.rows })));

  const sparse: Layer[] = [];
  for (const [at, layer] of layers.entries()) {
    const sampler = samplerOf(layer.weights, groups[at], seedFor(seed, 'edges', at), context.job);
    const sample = (attempt: number): Matrix => sampler(draws[at], attempt);
    const weights = inputs
      ? await bestAttempts(layer.weights, sample, attempts, inputs[at], context)
      : sample(0);
    sparse.push({ ...layer, weights });
  }
  // Only the expected size fits the budget, and this draw may have hit a few more edges.
  return keepLargest(sparse, budget);
}
