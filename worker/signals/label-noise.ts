import type { LabelEvidence, TaskPredictability } from '../../protocol/audit/label-audit.ts';
import { UNTOUCHED } from '../../protocol/dataset/edits.ts';
import type { Work } from '../compute/compute.ts';
import type { Pool } from '../features/pool.ts';
import type { DoubtfulLabels } from '../models/quick-learner.ts';
import { crossValidate } from './label-networks.ts';
import { expectedNoise, likeliestNoise, type FittedNoise } from './noise-model.ts';
import type { OutOfFoldLogits } from './out-of-fold.ts';
import {
  agreementOf,
  FEWEST_CLASS_ROWS,
  predictabilityOf,
  type Agreement,
} from './predictability.ts';
import { remember, type Context } from './signal.ts';
import type { ValueVerdicts } from './values/value-verdicts.ts';
import { verdictsOf, type Verdicts } from './verdicts.ts';
import { workingExamples } from './working-features.ts';

export const FEWEST_ROWS = 40;
/** Noise is shown only if it explains the labels better by so many nats a row, and so many more. */
const CONVINCING_SUPPORT = { aRow: 0.01, inAll: 2 };
/** It need not be shown where little is at stake, or where the model seldom errs and few are doubted. */
const NEGLIGIBLE_NOISE = 0.03;
const CLEAR_CUT = { errorRate: 0.075, noiseRate: 0.15 };

/** The one verdict on each label, which Review and Auto share. Without evidence, none is wrong. */
export interface LabelNoise extends Verdicts {
  evidence: LabelEvidence;
  /** Whether the wrong labels look like people's errors, which gather on the hard rows. */
  isInstanceDependent: boolean;
  /** The most that `wrong` could be, were the networks' errors wrong labels too. */
  suspicion: Float32Array;
  /** Calibrated out-of-fold probabilities of the true class. Each row's first is its label's. */
  beliefs: DoubtfulLabels;
  /** Of classes, and empty where a label is not one class. Read it through `predictabilityFor`. */
  agreement: Agreement;
  /** Where a label is not one class. `rival` and `beliefs` are then of strata. */
  values?: ValueVerdicts;
  /** Why there is no evidence, where the cause is not that the predictions are poor. */
  caveat?: string;
}

function evidenceOf({ likeliest, most, support, errorRate, isWeak }: FittedNoise): LabelEvidence {
  const rows = likeliest.posterior.length / likeliest.outOfFold.width;
  const noiseRate = expectedNoise(likeliest);
  const leastErrorRate = errorRate - Math.sqrt(Math.max(0, errorRate) / rows);
  const isKnown =
    support >= CONVINCING_SUPPORT.aRow + CONVINCING_SUPPORT.inAll / rows ||
    (expectedNoise(most) < NEGLIGIBLE_NOISE && !isWeak) ||
    (leastErrorRate < CLEAR_CUT.errorRate && noiseRate < CLEAR_CUT.noiseRate);
  if (!isKnown) return 'none';
  return isWeak ? 'weak' : 'strong';
}

/** `wrong` is by row of `pool`, with the curator's word taken where that is wanted. */
export function predictabilityFor(
  pool: Pool,
  { evidence, agreement, values }: LabelNoise,
  wrong: Float32Array,
): TaskPredictability {
  if (values) return values.predictability;
  return predictabilityOf(pool, agreement, evidence === 'none' ? undefined : wrong);
}

/** `wrong` with the curator's word taken as final. `states` are by source row. */
export function unlessVouchedFor(
  wrong: Float32Array,
  { sourceRows }: Pool,
  states: Uint8Array | undefined,
): Float32Array {
  return states
    ? wrong.map((own, row) => (states[sourceRows[row]] === UNTOUCHED ? own : 0))
    : wrong;
}

/** Judges the pool's labels by logits from models that never saw the row that they predict. */
export async function judgeLabels(
  work: Work,
  { target: { labels, members } }: Pool,
  outOfFold: OutOfFoldLogits,
): Promise<LabelNoise> {
  const fitted = await likeliestNoise(work, outOfFold, members.length);
  const evidence = evidenceOf(fitted);
  const [verdicts, { wrong: suspicion }] = [fitted.likeliest, fitted.most].map(verdictsOf);
  const { width, classes } = outOfFold;
  const isInstanceDependent = evidence !== 'none' && fitted.instanceDependence > 0.5;
  if (evidence === 'none') verdicts.wrong.fill(0);
  labels.forEach((label, row) => {
    // People and networks err alike there, so only a confident agreement clears a label.
    const doubt = isInstanceDependent ? 1 - fitted.most.probabilities[row * width] ** 2 : 0;
    suspicion[row] = Math.max(suspicion[row], doubt);
    if (members[label].length < FEWEST_CLASS_ROWS) verdicts.wrong[row] = suspicion[row] = 0;
  });
  return {
    ...verdicts,
    evidence,
    isInstanceDependent,
    suspicion,
    beliefs: { width, classes: classes.slice(), weights: fitted.most.probabilities },
    agreement: agreementOf(outOfFold, members.length),
  };
}

/**
 * Which classes are wrong, for a pool in which every row has one. Null where the rows are too few,
 * or their features predict their labels no better than chance.
 */
export function labelNoise(context: Context): Promise<LabelNoise | null> {
  const { pool, seed } = context;
  return remember(context, { name: 'label-noise 9', uses: ['labels', 'seed'] }, async () => {
    if (pool.size < FEWEST_ROWS) return null;
    const outOfFold = await crossValidate(context, await workingExamples(context), seed);
    return outOfFold && judgeLabels(context, pool, outOfFold);
  });
}
