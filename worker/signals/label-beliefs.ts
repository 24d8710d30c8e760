/** What the trusted rows say of every row's label, for a student to be taught towards. */
import { createMatrix, sharedFloats, toShared } from '../compute/matrix.ts';
import { groupRows, positions, valuesAt } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import type { Beliefs } from '../models/beliefs.ts';
import { HIDDEN_UNITS, type Examples } from '../models/classifier.ts';
import { trainAndPredict } from '../models/learner.ts';
import { objectiveOf } from '../models/objective.ts';
import { expectedOf } from '../models/wanted.ts';
import { crossValidateWithout } from './label-networks.ts';
import { judgeLabels, type LabelNoise } from './label-noise.ts';
import type { Context } from './signal.ts';

const TEACHING = { hidden: HIDDEN_UNITS, epochs: 10, fewestSteps: 600 };
/** A label whose loss is the median one of its stratum is believed this far. */
const BELIEF_AT_MEDIAN = 0.7;
/** With more rows than this, the networks that check the labels remember too little of any one. */
const MOST_MEMORISED_ROWS = 20_000;

export type BelievedNoise = LabelNoise & { beliefs: Beliefs };

/**
 * A check of classes gives beliefs of its own. For other labels a network learns from `trusted`, and
 * a label is believed by how low its loss is among those of its stratum.
 */
export async function withBeliefs(
  { compute, job, seed }: Context,
  examples: Examples,
  noise: LabelNoise,
  trusted: Int32Array,
): Promise<BelievedNoise> {
  const { features, labels, classCount, wanted } = examples;
  if (!wanted) return noise;
  const training = { ...TEACHING, examples, rows: trusted, seed: seedFor(seed, 'beliefs') };
  const query = { ...training, queries: features };
  const [outputs] = await compute.map(trainAndPredict, [query], job, 'Learning the labels');
  const [all, weights] = [positions(features.rows), sharedFloats(features.rows)];
  const losses = objectiveOf(examples).losses(outputs, all);
  for (const rows of groupRows(all, labels, classCount)) {
    const median = valuesAt(losses, rows).sort()[rows.length >> 1] || 1;
    for (const row of rows) weights[row] = BELIEF_AT_MEDIAN ** (losses[row] / median);
  }
  const expected = createMatrix(all.length, wanted.matrix.columns, expectedOf(wanted, outputs));
  return { ...noise, beliefs: { width: 1, classes: toShared(labels), weights, expected } };
}

/**
 * The verdicts of networks that never learnt `heldOut`. Undefined where that is not needed: beliefs
 * about other labels than classes come from `withBeliefs`, which can be kept from those rows.
 */
export async function noiseWithout(
  context: Context,
  examples: Examples,
  heldOut: Int32Array,
): Promise<LabelNoise | undefined> {
  const { pool, seed } = context;
  if (examples.wanted || pool.size > MOST_MEMORISED_ROWS) return undefined;
  const blind = await crossValidateWithout(context, examples, heldOut, seed);
  return blind ? judgeLabels(context, pool, blind) : undefined;
}
