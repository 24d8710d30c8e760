/** Shares the budget between layers by what sampling each one costs in the network's outputs. */
import { floats, type Tensor } from '../../compute/device.ts';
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
  /** The squared change in the network's outputs on the check rows, over their own square. */
  error: number;
}

interface Measuring {
  layers: Layer[];
  probed: Probed[];
  /** Training rows that are not probes. */
  checks: Matrix;
  seed: number;
}

/** Each row less its mean, since a shift of all logits changes no prediction. A lone one is kept. */
function centred(outputs: Tensor): Float32Array {
  const [values, [rows, width]] = [floats(outputs).slice(), outputs.shape];
  for (let row = 0; row < rows && width > 1; row++) {
    const own = values.subarray(row * width, (row + 1) * width);
    const mean = own.reduce((sum, value) => sum + value, 0) / width;
    for (let at = 0; at < width; at++) own[at] -= mean;
  }
  return values;
}

function relativeError(changed: Float32Array, dense: Float32Array): number {
  const error = changed.reduce((sum, value, at) => sum + (value - dense[at]) ** 2, 0);
  return error / (dense.reduce((sum, value) => sum + value ** 2, 0) || 1);
}

/** For each layer, at rates that double from one draw a group until the layer is exact. */
async function measure(
  { layers, probed, checks, seed }: Measuring,
  { device, job }: TaskContext,
): Promise<LayerError[][]> {
  const rows = sliceRows(checks, { start: 0, end: checks.rows });
  const activations = await activationsOf(device, layers)(rows);
  const outputs = centred(activations[layers.length]);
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
        error += relativeError(centred(changed[rest.length]), outputs) / repeats;
      }
      curve.push({ rate, size: expectedSize(groups, draws), error });
    }
    curves.push(curve);
  }
  return curves;
}

export const measureLayerErrors = defineTask(import.meta.url, 'layer-errors', measure);

/**
 * Each layer's rate. A layer's noise grows with that of its inputs, so errors compound, as
 * Π (1 + error). From the lowest rates, it takes the rise that lowers that product most for each
 * weight that it adds, until one does not fit.
 */
export function ratesWithin(curves: LayerError[][], budget: number): number[] {
  const taken = curves.map(([lowest]) => lowest);
  for (;;) {
    const rises = curves.flatMap((curve, layer) =>
      curve
        .filter(({ rate }) => rate > taken[layer].rate)
        .map((to) => {
          const added = Math.max(1, to.size - taken[layer].size);
          const gain = (Math.log1p(taken[layer].error) - Math.log1p(to.error)) / added;
          return { layer, to, added, gain };
        }),
    );
    const [best] = rises.sort((a, b) => b.gain - a.gain);
    if (!best || sumOf(taken.map(({ size }) => size)) + best.added > budget) break;
    taken[best.layer] = best.to;
  }
  return taken.map(({ rate }) => rate);
}
