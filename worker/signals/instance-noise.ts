import { joinRows, rowsWhere } from '../compute/order.ts';
import { ramp } from '../compute/ramp.ts';
import { byConfidence } from './mix-ups.ts';
import type { Tallied } from './noise-share.ts';
import { favouriteSlot, type OutOfFoldLogits } from './out-of-fold.ts';

/** The share of the surest rows' misses that must be wrong labels, and not the network's errors. */
const CERTAIN_SHARE = { from: 0.65, to: 0.8 };
/**
 * A network that learnt from few rows errs more among its surest ones, so the same noise is a
 * smaller share of its misses. The share is raised by `rows` over their number, up to `most`.
 */
const SHARE_SHORTFALL = { rows: 600, most: 0.22 };
/** Fewer rows show both signs by chance. */
const ENOUGH_ROWS = { from: 1000, to: 2000 };
const UNEVEN = { from: 0.08, to: 0.2 };
/** As shares of the unevenness of a faulty rule, which sends each class to one other class. */
const RULE_LIKE = { from: 0.4, to: 0.55 };
const RISING = { from: 0.15, to: 0.3 };
/** The factor on the logits, and the weight of a row's own doubt for each unit of noise. */
const HESITATION = { sharpening: 2.5, weight: 3, mostWeight: 0.8 };

/** Two signs of instance-dependent noise. Noise that was spread at random shows neither. */
export interface InstanceSigns {
  /** The mean log of how much likelier a sure row's wrong label is than under even noise. */
  unevenness: number;
  /** An upper bound on the log odds ratio of a miss in the middle third to one in the surest. */
  rise: number;
}

/** People confuse particular classes, and more often on the rows that a model also finds hard. */
export function instanceSigns({ outOfFold, mixUps, classCount }: Tallied): InstanceSigns {
  const { groups, sureRows } = byConfidence(outOfFold, classCount);
  const surest = (share: number): Int32Array =>
    joinRows(groups.map((rows) => sureRows(rows, share)));
  const missed = (rows: Int32Array): Int32Array =>
    rowsWhere(rows, (row) => favouriteSlot(outOfFold, row) !== row * outOfFold.width);
  const [first, firstTwo] = [surest(1 / 3), surest(2 / 3)];
  const [wrong, wrongInTwo] = [missed(first), missed(firstTwo).length];

  const even = wrong.length / first.length / (classCount - 1);
  const logRatios = wrong.reduce(
    (sum, row) => sum + Math.log(mixUps[favouriteSlot(outOfFold, row)] / even),
    0,
  );
  const middle = { rows: firstTwo.length - first.length, wrong: wrongInTwo - wrong.length };
  const cells = [
    middle.wrong,
    first.length - wrong.length,
    middle.rows - middle.wrong,
    wrong.length,
  ].map((count) => count + 0.5);
  const error = Math.sqrt(cells.reduce((sum, count) => sum + 1 / count, 0));
  return {
    unevenness: logRatios / (wrong.length || 1),
    rise: Math.log((cells[0] * cells[1]) / (cells[2] * cells[3])) + 2 * error,
  };
}

/** Rare classes are taken for a class of half the rows, which shows both signs with no wrong label. */
function hasMajority({ outOfFold: { width, classes }, classCount }: Tallied): boolean {
  const sizes = new Int32Array(classCount);
  for (let first = 0; first < classes.length; first += width) sizes[classes[first]]++;
  return sizes.some((size) => 2 * size * width >= classes.length);
}

/**
 * From 0 to 1, how far the noise looks like people's: certain, neither spread evenly nor the work
 * of a rule, and not shown to spare the hard rows. `share` is that of `CERTAIN_SHARE`.
 */
export function instanceDependenceOf(tallied: Tallied, share: number): number {
  const rows = tallied.mixUps.length / tallied.outOfFold.width;
  const shortfall = Math.min(SHARE_SHORTFALL.most, SHARE_SHORTFALL.rows / rows);
  const certainty = ramp(share + shortfall, CERTAIN_SHARE) * ramp(rows, ENOUGH_ROWS);
  if (certainty === 0 || tallied.classCount < 3 || hasMajority(tallied)) return 0;
  const { unevenness, rise } = instanceSigns(tallied);
  const ruleLike = ramp(unevenness / Math.log(tallied.classCount - 1), RULE_LIKE);
  return certainty * ramp(unevenness, UNEVEN) * (1 - ruleLike) * ramp(rise, RISING);
}

/**
 * Where people mislabel the hard rows, a network learns their hesitation as its own, and the surest
 * rows understate the noise. So the true class is surer than the logits say, by `sharpening`, and
 * part of the time the label is drawn from the row's own probabilities, whatever its true class.
 */
export function allowForHesitation(
  model: { outOfFold: OutOfFoldLogits; probabilities: Float32Array; likelihoods: Float32Array },
  dependence: number,
  noiseRate: number,
): { likelihoods: Float32Array; sharpening: number } {
  const { outOfFold, probabilities, likelihoods } = model;
  const weight = dependence * Math.min(HESITATION.mostWeight, HESITATION.weight * noiseRate);
  return {
    likelihoods: likelihoods.map(
      (own, slot) => own + weight * (probabilities[slot - (slot % outOfFold.width)] - own),
    ),
    sharpening: 1 + dependence * (HESITATION.sharpening - 1),
  };
}
