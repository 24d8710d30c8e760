import { maximise } from '../compute/maximise.ts';
import { probabilitiesOf, type OutOfFoldLogits } from './out-of-fold.ts';

/** In nats, for taking all the mix-ups as noise. It decides only where the rows are few. */
const BENEFIT_OF_THE_DOUBT = 3;
/** How far a class's share is expected to lie from that of the other classes. */
const CLASS_DEVIATION = 0.2;
const LOG_SHARPNESS = { low: Math.log(0.15), high: Math.log(6) };
const SEARCH_STEPS = 10;
const EXCHANGE_SWEEPS = 3;
const CLASS_ROUNDS = 3;
const NEWTON_STEPS = 5;
/** No label is impossible. */
const LEAST_EVEN_NOISE = 1e-5;

/** Some rows' out-of-fold logits, with the `mixUpLikelihoods` of their slots. */
export interface Tallied {
  outOfFold: OutOfFoldLogits;
  mixUps: Float32Array;
  classCount: number;
}

export interface NoiseShares {
  /** The factor that calibrates the logits. */
  sharpness: number;
  /** The share of labels that go to any other class alike. */
  even: number;
  /** By true class, the share of its mix-ups that are wrong labels. The rest are the network's. */
  shares: Float64Array;
}

/** By slot, P(the row's label | the slot's class is true). */
export function likelihoodsUnder(
  { outOfFold: { width, classes }, mixUps, classCount }: Tallied,
  { even, shares }: Omit<NoiseShares, 'sharpness'>,
): Float32Array {
  const likelihoods = new Float32Array(mixUps.length);
  for (let first = 0; first < mixUps.length; first += width) {
    likelihoods[first] = (1 - even) * (1 - shares[classes[first]] * (1 - mixUps[first]));
    for (let slot = first + 1; slot < first + width; slot++) {
      likelihoods[slot] =
        (1 - even) * shares[classes[slot]] * mixUps[slot] + even / (classCount - 1);
    }
  }
  return likelihoods;
}

/** By row, P(its label | its features). */
function labelChances(
  width: number,
  probabilities: Float32Array,
  likelihoods: Float32Array,
): Float64Array {
  const chances = new Float64Array(probabilities.length / width);
  for (let row = 0, slot = 0; row < chances.length; row++) {
    for (const end = slot + width; slot < end; slot++) {
      chances[row] += probabilities[slot] * likelihoods[slot];
    }
  }
  return chances;
}

function sumOfLogs(chances: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < chances.length; row++) sum += Math.log(chances[row]);
  return sum;
}

function bestSharpness(fit: (sharpness: number) => number): number {
  const { low, high } = LOG_SHARPNESS;
  return Math.exp(maximise((log) => fit(Math.exp(log)), low, high, SEARCH_STEPS));
}

/** The sharpness under which the labels are likeliest for a fixed noise, and their log-likelihood. */
export function calibrate(
  outOfFold: OutOfFoldLogits,
  likelihoods: Float32Array,
): { sharpness: number; fit: number } {
  const fitAt = (sharpness: number): number =>
    sumOfLogs(labelChances(outOfFold.width, probabilitiesOf(outOfFold, sharpness), likelihoods));
  const sharpness = bestSharpness(fitAt);
  return { sharpness, fit: fitAt(sharpness) };
}

/** The likelihoods if every class has the same `share`. */
export function plainLikelihoods(tallied: Tallied, share: number, even = 0): Float32Array {
  const shares = new Float64Array(tallied.classCount).fill(share);
  return likelihoodsUnder(tallied, { shares, even: Math.max(even, LEAST_EVEN_NOISE) });
}

/**
 * The weights of the mixture of `parts` with the largest log-likelihood plus weights · `bonuses`.
 * Weight is moved between two parts at a time, by Newton's method.
 */
function bestMixture(
  parts: Float64Array[],
  bonuses: number[],
  start: number[],
): { weights: number[]; fit: number } {
  const weights = [...start];
  const mixed = parts[0].map((_, row) => {
    let chance = 0;
    for (let at = 0; at < parts.length; at++) chance += weights[at] * parts[at][row];
    return chance;
  });
  for (let turn = 0; turn < EXCHANGE_SWEEPS * parts.length; turn++) {
    const [from, to] = [turn % parts.length, (turn + 1) % parts.length];
    const [giving, taking] = [parts[from], parts[to]];
    let [low, high, moved] = [-weights[to], weights[from], 0];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let [slope, curvature] = [bonuses[to] - bonuses[from], Number.MIN_VALUE];
      for (let row = 0; row < mixed.length; row++) {
        const gain = taking[row] - giving[row];
        const ratio = gain / (mixed[row] + moved * gain);
        slope += ratio;
        curvature += ratio * ratio;
      }
      if (slope > 0) low = moved;
      else high = moved;
      const next = moved + slope / curvature;
      moved = next > low && next < high ? next : (low + high) / 2;
    }
    weights[from] -= moved;
    weights[to] += moved;
    for (let row = 0; row < mixed.length; row++) mixed[row] += moved * (taking[row] - giving[row]);
  }
  const bonus = weights.reduce((sum, weight, at) => sum + weight * bonuses[at], 0);
  return { weights, fit: sumOfLogs(mixed) + bonus };
}

/** One share for all classes: a mixture of no noise, the mix-ups as they are, and even noise. */
function sharedByAll(tallied: Tallied): NoiseShares {
  const { outOfFold, classCount } = tallied;
  const kinds = [
    plainLikelihoods(tallied, 0),
    plainLikelihoods(tallied, 1),
    plainLikelihoods(tallied, 0, 1 - 1 / classCount),
  ];
  const mixtureAt = (sharpness: number): ReturnType<typeof bestMixture> => {
    const probabilities = probabilitiesOf(outOfFold, sharpness);
    const parts = kinds.map((each) => labelChances(outOfFold.width, probabilities, each));
    return bestMixture(parts, [0, BENEFIT_OF_THE_DOUBT, 0], [0.49, 0.5, 0.01]);
  };
  const sharpness = bestSharpness((each) => mixtureAt(each).fit);
  const [, mixedUp, guessed] = mixtureAt(sharpness).weights;
  const even = Math.max(LEAST_EVEN_NOISE, guessed * (1 - 1 / classCount));
  return { sharpness, even, shares: new Float64Array(classCount).fill(mixedUp / (1 - even)) };
}

/** A Newton step for each class's share, which is drawn towards `usual`. */
function stepShares(
  tallied: Tallied,
  noise: NoiseShares,
  probabilities: Float32Array,
  usual: number,
): Float64Array {
  const { width, classes } = tallied.outOfFold;
  const chances = labelChances(width, probabilities, likelihoodsUnder(tallied, noise));
  const slopes = noise.shares.map((share) => (usual - share) / CLASS_DEVIATION ** 2);
  const curvatures = noise.shares.map(() => 1 / CLASS_DEVIATION ** 2);
  for (let row = 0, slot = 0; row < chances.length; row++) {
    for (let at = 0; at < width; at++, slot++) {
      const change = (1 - noise.even) * (tallied.mixUps[slot] - Number(at === 0));
      const ratio = (probabilities[slot] * change) / chances[row];
      slopes[classes[slot]] += ratio;
      curvatures[classes[slot]] += ratio * ratio;
    }
  }
  return noise.shares.map((share, at) =>
    Math.min(1, Math.max(0, share + slopes[at] / curvatures[at])),
  );
}

/**
 * Tells wrong labels from the network's own errors, by maximum likelihood. A network's errors
 * thin out as it grows surer, whereas wrong labels are as common among its surest rows as anywhere.
 */
export function fitNoiseShares(tallied: Tallied): NoiseShares {
  const { outOfFold } = tallied;
  const noise = sharedByAll(tallied);
  for (let round = 0; round < CLASS_ROUNDS; round++) {
    const usual = noise.shares.reduce((sum, share) => sum + share) / noise.shares.length;
    const probabilities = probabilitiesOf(outOfFold, noise.sharpness);
    for (let step = 0; step < 2; step++)
      noise.shares = stepShares(tallied, noise, probabilities, usual);
    noise.sharpness = calibrate(outOfFold, likelihoodsUnder(tallied, noise)).sharpness;
  }
  return noise;
}
