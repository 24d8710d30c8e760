import type { Job } from '../../compute/job.ts';
import { sumOf } from '../../compute/order.ts';
import type { Layer } from '../../models/relu-chain.ts';
import { expectedEdges, isExact } from './draws.ts';
import type { Group } from './groups.ts';
import type { Probed } from './sensitivity.ts';

/** The bisection ends once the expected size is this close below the budget, as a share of it. */
const TOLERANCE = 0.001;
const MOST_HALVINGS = 20;

/** The guarantee that is priced: outputs within 1 ± ε, with a chance of 1 − δ, and K = K′ = 1. */
export const GUARANTEE = { error: 0.5, failure: 0.1 };

/** m = ⌈rate × S⌉ for each group. */
export function drawsAt(groups: Group[], rate: number): number[] {
  return groups.map(({ total }) => Math.ceil(rate * total));
}

export function expectedSize(groups: Group[], draws: number[]): number {
  return sumOf(groups.map((group, at) => expectedEdges(group, draws[at])));
}

/** A power of 2 at which every group has one draw, and one at which every group is exact. */
export function rateRange(layers: Group[][], emphases: number[]): [number, number] {
  const holdsAt = (rate: number, holds: (group: Group, draws: number) => boolean): boolean =>
    layers.every((groups, layer) =>
      drawsAt(groups, rate * emphases[layer]).every((draws, at) => holds(groups[at], draws)),
    );
  let [low, high] = [1, 1];
  while (!holdsAt(low, (_, draws) => draws <= 1)) low /= 2;
  while (!holdsAt(high, isExact)) high *= 2;
  return [low, high];
}

/**
 * Each layer's draws by group: m = ⌈c S⌉ times the layer's emphasis, with the largest c whose
 * expected size fits the budget. Every group gets a draw, however small the budget.
 */
export function allocate(
  layers: Group[][],
  emphases: number[],
  budget: number,
  job: Job,
): number[][] {
  const byLayer = (rate: number): number[][] =>
    layers.map((groups, at) => drawsAt(groups, rate * emphases[at]));
  const all = layers.flat();
  const sizeAt = (rate: number): number => {
    job.throwIfCancelled();
    return expectedSize(all, byLayer(rate).flat());
  };
  let [low, high] = rateRange(layers, emphases);
  if (sizeAt(high) <= budget) return byLayer(high);
  if (all.length >= budget) return byLayer(low);
  for (let halving = 0; halving < MOST_HALVINGS; halving++) {
    const middle = Math.sqrt(low * high);
    const size = sizeAt(middle);
    if (size > budget) high = middle;
    else low = middle;
    if (size <= budget && size >= (1 - TOLERANCE) * budget) return byLayer(low);
  }
  // Groups of equal S gain a draw all at once, so only some of them can have it.
  let room = budget - sizeAt(low);
  const more = byLayer(high);
  return byLayer(low).map((fewer, layer) =>
    fewer.map((draws, at) => {
      const group = layers[layer][at];
      room -= expectedEdges(group, more[layer][at]) - expectedEdges(group, draws);
      return room >= 0 ? more[layer][at] : draws;
    }),
  );
}

/** The paper's m = ⌈8 S log(8η/δ) / ε_ℓ²⌉, for η neurons in all. */
export function guaranteedDraws(total: number, layerError: number, neurons: number): number {
  return Math.ceil((8 * total * Math.log((8 * neurons) / GUARANTEE.failure)) / layerError ** 2);
}

/** The fewest draws that the paper's guarantee asks of any one group, which has S ≥ 1. */
export function fewestGuaranteedDraws(layers: Layer[], probed: Probed[]): number {
  const widths = layers.map(({ weights }) => weights.rows);
  const [neurons, widest] = [sumOf(widths), Math.max(layers[0].weights.columns, ...widths)];
  const slack = 1 + Math.log((8 * neurons * widest) / GUARANTEE.failure);
  // ε_ℓ = ε / (2 (L − 1) Π_{k ≥ ℓ} (Δ_k + κ)) is loosest in the last layer.
  const { cancellation } = probed[probed.length - 1];
  const layerError = GUARANTEE.error / (2 * layers.length * (cancellation + slack));
  return guaranteedDraws(1, layerError, neurons);
}
