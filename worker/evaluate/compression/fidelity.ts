import type { Fidelity, PruningTrial } from '../../../protocol/methods/compression.ts';
import { sharedFloats, type Matrix } from '../../compute/matrix.ts';
import { sumOf } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { prune, type Pruning } from '../../methods/corenet/prune.ts';
import { predictedClasses } from '../../models/learner.ts';
import { nonZeros, outputsOf, type Layer } from '../../models/relu-chain.ts';

/** The held-out rows, and what is expected of a network on them. */
export interface HeldOutSet {
  inputs: Matrix;
  /** The dense network's outputs. */
  dense: Float32Array;
  /** The right prediction for each row, or -1 for a class without an output. */
  answers: Int32Array | undefined;
}

/** A lone output is a logit. */
export function predictionsOf(outputs: Float32Array, rows: number): Int32Array {
  if (outputs.length > rows) return predictedClasses(outputs, outputs.length / rows);
  return Int32Array.from(outputs, (logit) => Number(logit > 0));
}

export function fidelityOf(
  { inputs, dense, answers }: HeldOutSet,
  outputs: Float32Array,
): Fidelity {
  const predicted = predictionsOf(outputs, inputs.rows);
  const percentLike = (expected: Int32Array): number =>
    (100 * predicted.filter((own, row) => own === expected[row]).length) / inputs.rows;
  let [error, size] = [0, 0];
  for (let at = 0; at < dense.length; at++) {
    error += Math.abs(outputs[at] - dense[at]);
    size += Math.abs(dense[at]);
  }
  return {
    accuracy: answers ? percentLike(answers) : null,
    agreement: percentLike(predictionsOf(dense, inputs.rows)),
    error: error / inputs.rows,
    relativeError: size > 0 ? (100 * error) / size : 0,
  };
}

export const runDense = defineTask(
  import.meta.url,
  'run-dense',
  async ({ layers, inputs }: { layers: Layer[]; inputs: Matrix }, context) => {
    const outputs = await outputsOf(layers, inputs, context);
    const shared = sharedFloats(outputs.length);
    shared.set(outputs);
    return shared;
  },
);

export interface PruningResult {
  trial: PruningTrial;
  /** Only where asked for, since a curve has a hundred trials. */
  made?: { layers: Layer[]; predicted: Int32Array };
}

export const pruneAndJudge = defineTask(
  import.meta.url,
  'prune-and-judge',
  async (
    input: Pruning & { heldOutSet: HeldOutSet; keep: boolean },
    context,
  ): Promise<PruningResult> => {
    const { pruner, budget, seed, heldOutSet, keep } = input;
    const layers = await prune(input, context);
    const outputs = await outputsOf(layers, heldOutSet.inputs, context);
    const kept = sumOf(layers.map(({ weights }) => nonZeros(weights)));
    return {
      trial: { pruner, budget, seed, kept, ...fidelityOf(heldOutSet, outputs) },
      made: keep
        ? { layers, predicted: predictionsOf(outputs, heldOutSet.inputs.rows) }
        : undefined,
    };
  },
);
