import type { ClassPredictability, Predictability } from '../../protocol/audit/label-audit.ts';
import { positions, sumOf } from '../compute/order.ts';
import type { Pool } from '../features/pool.ts';
import { probabilitiesOf, type OutOfFoldLogits } from './out-of-fold.ts';

/** With fewer rows than this, a network cannot know a class well enough to doubt its labels. */
export const FEWEST_CLASS_ROWS = 5;
const CONVINCING_ERRORS = 2.5;
/** A class is hard if this share of its rows is missed although their labels are right. */
const HARD_SHARE = 0.25;
const MISLABELLED_SHARE = 0.1;

/** Counts of rows, by class. */
export interface Agreement {
  labelled: number[];
  predicted: number[];
  /** Both labelled and predicted. */
  agreeing: number[];
}

/**
 * How far the predictions agree with the labels. A row is predicted as the class whose probability
 * most exceeds its mean, since a rare class may be well predicted and yet never be the likeliest.
 */
export function agreementOf(outOfFold: OutOfFoldLogits, classCount: number): Agreement {
  const { width, classes, lumped } = outOfFold;
  const probabilities = probabilitiesOf(outOfFold, 1);
  const named = width - Number(lumped > 1);
  const zeros = (): number[] => Array<number>(classCount).fill(0);
  const [labelled, predicted, agreeing, mass] = [zeros(), zeros(), zeros(), zeros()];
  for (let first = 0; first < classes.length; first += width) {
    labelled[classes[first]]++;
    for (let slot = first; slot < first + named; slot++) mass[classes[slot]] += probabilities[slot];
  }
  const factors = mass.map((own, at) => (labelled[at] < FEWEST_CLASS_ROWS ? 0 : 1 / (own + 1)));
  for (let first = 0; first < classes.length; first += width) {
    let [best, largest] = [first, -1];
    for (let slot = first; slot < first + named; slot++) {
      const lift = probabilities[slot] * factors[classes[slot]];
      // A tie goes against the label, which has the first slot.
      if (lift >= largest) [best, largest] = [slot, lift];
    }
    predicted[classes[best]]++;
    if (best === first) agreeing[classes[first]]++;
  }
  return { labelled, predicted, agreeing };
}

/**
 * Whether the predictions agree with the labels more than with a shuffle of them, by the mean and
 * variance of a permutation test. A row counts by 1 / √(rows of its class), so rare classes show.
 */
export function beatsChance(outOfFold: OutOfFoldLogits, classCount: number): boolean {
  const { labelled, predicted, agreeing } = agreementOf(outOfFold, classCount);
  const rows = sumOf(labelled);
  let [observed, mean, spread] = [0, 0, 0];
  for (const label of positions(classCount)) {
    if (labelled[label] < FEWEST_CLASS_ROWS) continue;
    const [given, chosen] = [labelled[label] / rows, predicted[label] / rows];
    const weight = 1 / Math.sqrt(labelled[label]);
    observed += weight * agreeing[label];
    mean += weight * given * chosen;
    spread += weight ** 2 * given * chosen * (1 - given - chosen);
  }
  const error = Math.sqrt(Math.max(1e-9, rows * (spread + mean ** 2)));
  return observed > rows * mean + CONVINCING_ERRORS * error;
}

function causeOf(recall: number, noiseRate: number): ClassPredictability['cause'] {
  const ownErrors = 1 - recall - noiseRate;
  if (noiseRate >= MISLABELLED_SHARE && noiseRate >= ownErrors) return 'mislabelled';
  return ownErrors >= HARD_SHARE ? 'hard' : null;
}

/** `wrong` is each row's chance of a wrong label, where there is evidence for it. */
export function predictabilityOf(
  { target: { members } }: Pool,
  { agreeing }: Agreement,
  wrong: Float32Array | undefined,
): Predictability {
  const classes = members.flatMap((own, label): ClassPredictability[] => {
    if (own.length < FEWEST_CLASS_ROWS) return [];
    const recall = agreeing[label] / own.length;
    const noiseRate = wrong ? own.reduce((sum, row) => sum + wrong[row], 0) / own.length : null;
    return [{ label, rows: own.length, recall, noiseRate, cause: causeOf(recall, noiseRate ?? 0) }];
  });
  return {
    balancedAccuracy: sumOf(classes.map(({ recall }) => recall)) / classes.length,
    chance: 1 / classes.length,
    classes: classes.sort((a, b) => a.recall - b.recall),
  };
}
