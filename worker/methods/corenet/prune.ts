import type { Pruner } from '../../../protocol/methods/compression.ts';
import type { Tensor } from '../../compute/device.ts';
import { rowOf, sliceRows, type Matrix } from '../../compute/matrix.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { TaskContext } from '../../compute/task.ts';
import { activationsOf, weightedSums, zerosLike, type Layer } from '../../models/relu-chain.ts';
import { allocate } from './allocation.ts';
import { drawerOf, isExact, reweight } from './draws.ts';
import { signedGroups, uniformGroups, type Group } from './groups.ts';
import { keepLargest } from './magnitude.ts';
import type { Probed } from './sensitivity.ts';

export interface Pruning {
  layers: Layer[];
  probed: Probed[];
  /** The rows, none of them a probe, on which amplification compares its attempts. */
  checks: Matrix;
  pruner: Pruner;
  /** In weights. */
  budget: number;
  attempts: number;
  /** Multiplies each layer's draws. */
  emphases: number[];
  seed: number;
}

/** Gives a function from an attempt's number to that attempt's sparse weights. */
function samplerOf(
  dense: Matrix,
  groups: Group[],
  draws: number[],
  seed: number,
  { job }: TaskContext,
): (attempt: number) => Matrix {
  const drawers = groups.map(drawerOf);
  return (attempt) => {
    const sparse = zerosLike(dense);
    groups.forEach((group, at) => {
      job.throwIfCancelled();
      const [from, into] = [rowOf(dense, group.neuron), rowOf(sparse, group.neuron)];
      if (isExact(group, draws[at])) {
        for (const input of group.inputs) into[input] = from[input];
        return;
      }
      const random = new Random(seedFor(seed, group.neuron, group.sign, attempt));
      reweight(group, drawers[at](draws[at], random), draws[at], from, into);
    });
    return sparse;
  };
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

export function groupsOf({
  layers,
  probed,
  pruner,
}: Pick<Pruning, 'layers' | 'probed' | 'pruner'>): Group[][] {
  return layers.map(({ weights }, at) => {
    if (pruner === 'uniform') return uniformGroups(weights);
    const groups = signedGroups(weights, probed[at].sensitivities);
    // A dead neuron's outgoing edges have no sensitivity, so they go in every variant.
    return pruner === 'plain' ? groups : groups.filter(({ neuron }) => !probed[at].dead[neuron]);
  });
}

/** A sparse copy of the layers, with at most `budget` weights that are not 0. */
export async function prune(pruning: Pruning, context: TaskContext): Promise<Layer[]> {
  const { layers, checks, pruner, budget, attempts, seed } = pruning;
  if (pruner === 'magnitude') return keepLargest(layers, budget);

  const groups = groupsOf(pruning);
  const emphases = pruner === 'uniform' ? layers.map(() => 1) : pruning.emphases;
  const draws = allocate(groups, emphases, budget, context.job);
  const activate = activationsOf(context.device, layers);
  const inputs =
    pruner === 'amplified' && (await activate(sliceRows(checks, { start: 0, end: checks.rows })));

  const sparse: Layer[] = [];
  for (const [at, layer] of layers.entries()) {
    const stream = seedFor(seed, 'edges', at);
    const sample = samplerOf(layer.weights, groups[at], draws[at], stream, context);
    const weights = inputs
      ? await bestAttempts(layer.weights, sample, attempts, inputs[at], context)
      : sample(0);
    sparse.push({ ...layer, weights });
  }
  // Only the expected size fits the budget, and this draw may have hit a few more edges.
  return keepLargest(sparse, budget);
}
