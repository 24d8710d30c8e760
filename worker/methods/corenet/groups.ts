import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import type { Probed } from './sensitivity.ts';

/** Edges into one neuron that are sampled together. */
export interface Group {
  neuron: number;
  /** 0 for a group of both signs. */
  sign: number;
  inputs: Int32Array;
  /** q_j, which sum to 1. */
  chances: Float64Array;
  /** S, the sum of the sensitivities, by which draws are shared out. */
  total: number;
}

function groupOf(neuron: number, sign: number, inputs: Int32Array, scores: Float32Array): Group[] {
  const chances = new Float64Array(inputs.length);
  let total = 0;
  for (let at = 0; at < inputs.length; at++) total += scores[inputs[at]];
  for (let at = 0; at < inputs.length; at++) chances[at] = scores[inputs[at]] / total;
  return inputs.length > 0 ? [{ neuron, sign, inputs, chances, total }] : [];
}

/** Each neuron's positive edges and its negative ones, less those that no probe uses. */
export function signedGroups(weights: Matrix, sensitivities: Matrix): Group[] {
  const inputs = positions(weights.columns);
  return Array.from({ length: weights.rows }, (_, neuron) => {
    const [own, scores] = [rowOf(weights, neuron), rowOf(sensitivities, neuron)];
    return [1, -1].flatMap((sign) => {
      const members = inputs.filter((input) => sign * own[input] > 0 && scores[input] > 0);
      return groupOf(neuron, sign, members, scores);
    });
  }).flat();
}

/** The same, less those of dead neurons. Their outgoing edges have no sensitivity in any case. */
export function liveGroups(weights: Matrix, { sensitivities, dead }: Probed): Group[] {
  return signedGroups(weights, sensitivities).filter(({ neuron }) => !dead[neuron]);
}

/** The baseline: all of a neuron's edges are equally likely, and all layers equally dense. */
export function uniformGroups(weights: Matrix): Group[] {
  const [inputs, ones] = [positions(weights.columns), new Float32Array(weights.columns).fill(1)];
  return Array.from({ length: weights.rows }, (_, neuron) => {
    const own = rowOf(weights, neuron);
    const members = inputs.filter((input) => own[input] !== 0);
    return groupOf(neuron, 0, members, ones);
  }).flat();
}
