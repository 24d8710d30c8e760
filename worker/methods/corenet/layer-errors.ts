/** Shares the budget between layers by what sampling each one costs in the network's outputs. */
import { floats } from '../../compute/device.ts';
import { sliceRows, type Matrix } from '../../compute/matrix.ts';
import { sumOf } from '../../compute/order.ts';
import { seedFor } from '../../compute/random.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { activationsOf, type Layer } from '../../models/relu-chain.ts';
import { drawsAt, expectedSize, rateRange } from './allocation.ts';
import { samplerOf } from './draws.ts';
import { liveGroups } from './groups.ts';
import type { Probed } from './sensitivity.ts';

/** The error of few neurons varies much from draw to draw, so a narrow layer is drawn repeatedly. */
const AMPLE_NEURONS = 128;
const MOST_REPEATS = 16;

/** One layer sampled at one rate, while the others stay dense. */
export interface LayerError {
  /** Draws for each unit of sensitivity. */
  rate: number;
  /** The expected number of weights. */
  size: number;
  /** The squared change in the network's outputs, summed over the check rows. */
  error: number;
}

interface Measuring {
  layers: Layer[];
  probed: Probed[];
  /** Training rows that are not probes. */
  checks: Matrix;
  seed: number;
}

function squaredDistance(a: Float32Array, b: Float32Array): number {
  return a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0);
}

/** For each layer, at rates that double from one draw a group until the layer is exact. */
async function measure(
  { layers, probed, checks, seed }: Measuring,
  { device, job }: TaskContext,
): Promise<LayerError[][]> {
  const rows = sliceRows(checks, { start: 0, end: checks.rows });
  const activations = await activationsOf(device, layers)(rows);
  const outputs = floats(activations[layers.length]);
  const curves: LayerError[][] = [];
  for (const [at, layer] of layers.entries()) {
    job.progress('', at / layers.length);
    const groups = liveGroups(layer.weights, probed[at]);
    const sample = samplerOf(layer.weights, groups, seedFor(seed, 'layer errors', at), job);
    const repeats = Math.min(MOST_REPEATS, Math.ceil(AMPLE_NEURONS / layer.weights.rows));
    const [[lowest, highest], curve] = [rateRange([groups], [1]), [] as LayerError[]];
    for (let rate = lowest; rate <= highest; rate *= 2) {
      const draws = drawsAt(groups, rate);
      let error = 0;
      for (let repeat = 0; repeat < repeats; repeat++) {
        const rest = [{ ...layer, weights: sample(draws, repeat) }, ...layers.slice(at + 1)];
        const changed = await activationsOf(device, rest)(activations[at]);
        error += squaredDistance(floats(changed[rest.length]), outputs) / repeats;
      }
      curve.push({ rate, size: expectedSize(groups, draws), error });
    }
    curves.push(curve);
  }
  return curves;
}

export const measureLayerErrors = defineTask(import.meta.url, 'layer-errors', measure);

/**
 * Each layer's rate. Layers are drawn independently, so their errors add. From the lowest rates, it
 * takes the rise that removes the most error for each weight that it adds, until one does not fit.
 */
export function ratesWithin(curves: LayerError[][], budget: number): number[] {
  const taken = curves.map(([lowest]) => lowest);
  for (;;) {
    const rises = curves.flatMap((curve, layer) =>
      curve
        .filter(({ rate }) => rate > taken[layer].rate)
        .map((to) => {
          const added = Math.max(1, to.size - taken[layer].size);
          return { layer, to, added, gain: (taken[layer].error - to.error) / added };
        }),
    );
    const [best] = rises.sort((a, b) => b.gain - a.gain);
    if (!best || sumOf(taken.map(({ size }) => size)) + best.added > budget) break;
    taken[best.layer] = best.to;
  }
  return taken.map(({ rate }) => rate);
}
