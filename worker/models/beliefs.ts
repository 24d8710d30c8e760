/** What a stronger model believes each row's label to be, as soft targets under any objective. */
import { tensor, type Tensor } from '../compute/device.ts';
import type { Value } from '../compute/graph.ts';
import { gatherRows, type Matrix } from '../compute/matrix.ts';
import { oneHot, type Examples } from './classifier.ts';
import { expectedIn } from './objective.ts';
import { spreadRow, type DoubtfulLabels } from './quick-learner.ts';

/** A row's first weight is how far its own label is believed, from 0 to 1. */
export interface Beliefs extends DoubtfulLabels {
  /** Where the classes are only strata: what is expected of each row's wanted outputs. */
  expected?: Matrix;
}

/** The rows' own labels, as a model's expectations should be. */
export function givenTargets(examples: Examples, rows: Int32Array): Tensor {
  return examples.wanted ? gatherRows(examples.wanted.matrix, rows) : oneHot(examples, rows);
}

export function believedTargets(
  beliefs: Beliefs,
  { classCount }: Examples,
  rows: Int32Array,
): Tensor {
  if (beliefs.expected) return gatherRows(beliefs.expected, rows);
  const targets = tensor(new Float32Array(rows.length * classCount), rows.length, classCount);
  rows.forEach((row, at) => spreadRow(beliefs, row, targets.data, at * classCount));
  return targets;
}

/**
 * Turns outputs into what the model expects of the targets. `sharpness` scales a classifier's logits.
 * Other outputs are left alone, since that would draw every label's chance towards a half.
 */
export function expectationOf({ wanted }: Examples): {
  name: string;
  of(outputs: Value, sharpness: number): Value;
} {
  return {
    name: wanted?.loss ?? 'softmax',
    of: (outputs, sharpness) =>
      wanted ? expectedIn(wanted.loss, outputs) : outputs.mul(sharpness).map('Softmax').add(1e-9),
  };
}
