import type { Work } from '../compute/compute.ts';
import { positions, rowsWhere, valuesAt } from '../compute/order.ts';
import { ramp } from '../compute/ramp.ts';
import { Random } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import { allowForHesitation, instanceDependenceOf } from './instance-noise.ts';
import { mixUpLikelihoods } from './mix-ups.ts';
import {
  calibrate,
  fitNoiseShares,
  likelihoodsUnder,
  plainLikelihoods,
  type Tallied,
} from './noise-share.ts';
import { favouriteSlot, probabilitiesOf, type OutOfFoldLogits } from './out-of-fold.ts';

const CALIBRATION_ROWS = 4000;
const FITTED_ROWS = 12_000;
/**
 * A network learns part of any common noise, which then passes for its own error. So as the fitted
 * noise rises between these shares of the most that there can be, it is moved up to that most.
 */
const COMMON_NOISE = { from: 0.5, to: 0.8 };
/** From this error rate on, a model is weak. People's errors pass in part for the model's own. */
const WEAK_ERROR_RATE = { usual: 0.2, withPeople: 0.25 };

/** The labels as true classes passed through class-to-class noise. Arrays are by slot. */
export interface NoiseModel {
  outOfFold: OutOfFoldLogits;
  /** P(class | features), calibrated. */
  probabilities: Float32Array;
  /** P(label | class). */
  likelihoods: Float32Array;
  /** P(class | features, label). */
  posterior: Float32Array;
  /** The mean of log P(label | features): higher for a better network. */
  evidence: number;
}

export interface FittedNoise {
  /** Counts as wrong labels only what the network's own errors cannot explain. */
  likeliest: NoiseModel;
  /** As `mostNoise` gives it. */
  most: NoiseModel;
  /** By how many nats a row the likeliest noise explains the labels better than no noise does. */
  support: number;
  /** From 0 to 1: how far the noise looks like people's errors on hard rows. */
  instanceDependence: number;
  /** The share of the rightly labelled rows that the model misjudges. */
  errorRate: number;
  /** Whether that is so many that wrong labels are often missed, and right ones accused. */
  isWeak: boolean;
}

interface Input {
  outOfFold: OutOfFoldLogits;
  classCount: number;
}

function applyBayes(
  outOfFold: OutOfFoldLogits,
  likelihoods: Float32Array,
  sharpness: number,
): NoiseModel {
  const { width } = outOfFold;
  const probabilities = probabilitiesOf(outOfFold, sharpness);
  const posterior = new Float32Array(probabilities.length);
  let evidence = 0;
  for (let first = 0; first < posterior.length; first += width) {
    let total = 0;
    for (let slot = first; slot < first + width; slot++) {
      total += posterior[slot] = probabilities[slot] * likelihoods[slot];
    }
    for (let slot = first; slot < first + width; slot++) posterior[slot] /= total;
    evidence += (Math.log(total) * width) / posterior.length;
  }
  return { outOfFold, probabilities, likelihoods, posterior, evidence };
}

/** At most `most` rows, drawn at random. */
function thinned({ outOfFold, mixUps, classCount }: Tallied, most: number): Tallied {
  const { width } = outOfFold;
  const rows = new Random(0).sample(positions(mixUps.length / width), most);
  const slots = positions(rows.length * width).map(
    (at) => rows[Math.floor(at / width)] * width + (at % width),
  );
  const classes = slots.map((slot) => outOfFold.classes[slot]);
  return {
    outOfFold: { ...outOfFold, classes, logits: valuesAt(outOfFold.logits, slots) },
    mixUps: valuesAt(mixUps, slots),
    classCount,
  };
}

function tally({ outOfFold, classCount }: Input): Tallied {
  return { outOfFold, classCount, mixUps: mixUpLikelihoods(outOfFold, classCount) };
}

function upperBound(tallied: Tallied): NoiseModel {
  const sample = thinned(tallied, CALIBRATION_ROWS);
  const { sharpness } = calibrate(sample.outOfFold, sample.mixUps);
  return applyBayes(tallied.outOfFold, tallied.mixUps, sharpness);
}

const boundNoise = defineTask(import.meta.url, 'bound-noise', (input: Input) =>
  upperBound(tally(input)),
);

/** The mean chance that a label is not its own class's, when that class is the true one. */
function noiseRate({ width }: OutOfFoldLogits, likelihoods: Float32Array): number {
  let kept = 0;
  for (let first = 0; first < likelihoods.length; first += width) kept += likelihoods[first];
  return 1 - (kept * width) / likelihoods.length;
}

/** The share of the labels that are wrong. */
export function expectedNoise({ posterior, outOfFold: { width } }: NoiseModel): number {
  let right = 0;
  for (let first = 0; first < posterior.length; first += width) right += posterior[first];
  return 1 - (right * width) / posterior.length;
}

function errorRateOf(model: NoiseModel): number {
  const { outOfFold, posterior } = model;
  const rows = positions(posterior.length / outOfFold.width);
  const missed = rowsWhere(rows, (row) => favouriteSlot(outOfFold, row) !== row * outOfFold.width);
  const noise = expectedNoise(model);
  return (missed.length / rows.length - noise) / (1 - noise);
}

const fitNoise = defineTask(import.meta.url, 'fit-noise', (input: Input): FittedNoise => {
  const tallied = tally(input);
  const sample = thinned(tallied, FITTED_ROWS);
  const { outOfFold, mixUps } = sample;
  const noise = fitNoiseShares(sample);
  const fitted = likelihoodsUnder(sample, noise);
  const clean = calibrate(outOfFold, plainLikelihoods(sample, 0)).fit;
  const { evidence } = applyBayes(outOfFold, fitted, noise.sharpness);

  const sureMissRate = noiseRate(outOfFold, mixUps);
  const share = noiseRate(outOfFold, fitted) / sureMissRate;
  const pull = ramp(share, COMMON_NOISE);
  const pulled = (some: Tallied): Float32Array =>
    likelihoodsUnder(some, noise).map((own, slot) => own + pull * (some.mixUps[slot] - own));
  const sharpness = pull > 0 ? calibrate(outOfFold, pulled(sample)).sharpness : noise.sharpness;
  const instanceDependence = instanceDependenceOf(tallied, share);
  const byClass = applyBayes(input.outOfFold, pulled(tallied), sharpness);
  const errorRate = errorRateOf(byClass);
  const isWeak = errorRate >= WEAK_ERROR_RATE[instanceDependence > 0.5 ? 'withPeople' : 'usual'];
  // A weak model's doubts are mostly its own, so labels are not taken to follow them.
  const followed = isWeak ? 0 : sureMissRate;
  const { likelihoods, sharpening } = allowForHesitation(byClass, instanceDependence, followed);
  return {
    instanceDependence,
    errorRate,
    isWeak,
    likeliest: applyBayes(input.outOfFold, likelihoods, sharpness * sharpening),
    most: upperBound(tallied),
    support: evidence - (clean * outOfFold.width) / mixUps.length,
  };
});

/**
 * Takes every miss among the surest predictions for a wrong label. That overstates the noise where
 * the features are weak, so it decides which rows to learn from, and never which to call wrong.
 */
export function mostNoise(
  { compute, job }: Work,
  outOfFold: OutOfFoldLogits,
  classCount: number,
): Promise<NoiseModel> {
  return compute.run(boundNoise, { outOfFold, classCount }, job);
}

/** Explains the labels as true classes passed through class-to-class noise. */
export function likeliestNoise(
  { compute, job }: Work,
  outOfFold: OutOfFoldLogits,
  classCount: number,
): Promise<FittedNoise> {
  return compute.run(fitNoise, { outOfFold, classCount }, job);
}
