import { tensor, type Device, type Tensor } from '../compute/device.ts';
import type { Matrix } from '../compute/matrix.ts';
import type { Random } from '../compute/random.ts';
import { Network, type Loss } from './network.ts';
import type { Wanted } from './wanted.ts';

/** Features with a class, from 0, for every row. */
export interface Examples {
  features: Matrix;
  labels: Int32Array;
  classCount: number;
  /** Where the classes are only strata: what a learner that goes through `objectiveOf` predicts. */
  wanted?: Wanted;
}

/** How many outputs a model of these examples has. */
export function outputsOf({ classCount, wanted }: Examples): number {
  return wanted?.matrix.columns ?? classCount;
}

export const HIDDEN_UNITS = 128;

const crossEntropy: Loss = {
  name: 'cross-entropy',
  gradient: (logits, oneHot) => logits.map('Softmax').sub(oneHot),
};

/** The proxy that stands in for the curator's own model. Its outputs are logits. */
export function createClassifier(device: Device, examples: Examples, random: Random): Network {
  const { features, classCount } = examples;
  const shape = { inputs: features.columns, hidden: HIDDEN_UNITS, outputs: classCount };
  return new Network(device, shape, crossEntropy, random, features.rows);
}

export function oneHot({ labels, classCount }: Examples, rows: Int32Array): Tensor {
  const targets = new Float32Array(rows.length * classCount);
  for (let at = 0; at < rows.length; at++) targets[at * classCount + labels[rows[at]]] = 1;
  return tensor(targets, rows.length, classCount);
}

/**
 * The label's logit minus the largest other one: positive when the row is classified rightly.
 * The row's logits are the `classCount` values from `start`.
 */
export function margin(
  logits: Float32Array,
  start: number,
  classCount: number,
  label: number,
): number {
  let rival = -Infinity;
  for (let at = 0; at < classCount; at++) {
    if (logits[start + at] > rival && at !== label) rival = logits[start + at];
  }
  return logits[start + label] - rival;
}
