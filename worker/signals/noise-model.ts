import type { Work } from '../compute/compute.ts';
import { positions, valuesAt } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import { instanceSigns } from './instance-noise.ts';
import { mixUpLikelihoods } from './mix-ups.ts';
import {
  calibrate,
  fitNoiseShares,
  likelihoodsUnder,
  plainLikelihoods,
  type Tallied,
} from './noise-share.ts';
import { probabilitiesOf, type Opinions } from './out-of-fold.ts';

const CALIBRATION_ROWS = 4000;
const FITTED_ROWS = 12_000;
/**
 * A network learns part of any common noise, which then passes for its own error. So as the fitted
 * noise rises between these shares of the most that there can be, it is moved up to that most.
 */
const COMMON_NOISE = { from: 0.5, to: 0.8 };
/**
 * Where people mislabel the hard rows, a network learns their hesitation as its own, and the surest
 * rows understate the noise. As far as the noise is certain and shows both signs of that, the
 * calibrated logits are sharpened, by up to this factor.
 */
const INSTANCE_NOISE = {
  share: { from: 0.75, to: 0.85 },
  unevenness: { from: 0.08, to: 0.2 },
  rise: { from: 0.2, to: 0.35 },
  sharpening: 3,
};
/**
 * A network that learnt from few rows errs more among its surest ones, so the same noise is a
 * smaller share of its misses. The share is raised by `rows` over their number, up to `most`.
 */
const SHARE_SHORTFALL = { rows: 600, most: 0.22 };

/** The labels as true classes passed through class-to-class noise. Arrays are by slot. */
export interface NoiseModel {
  opinions: Opinions;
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
}

interface Input {
  opinions: Opinions;
  classCount: number;
}

function applyBayes(opinions: Opinions, likelihoods: Float32Array, sharpness: number): NoiseModel {
  const { width } = opinions;
  const probabilities = probabilitiesOf(opinions, sharpness);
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
  return { opinions, probabilities, likelihoods, posterior, evidence };
}

/** At most `most` rows, drawn at random. */
function thinned({ opinions, mixUps, classCount }: Tallied, most: number): Tallied {
  const { width } = opinions;
  const rows = new Random(0).sample(positions(mixUps.length / width), most);
  const slots = positions(rows.length * width).map(
    (at) => rows[Math.floor(at / width)] * width + (at % width),
  );
  const classes = slots.map((slot) => opinions.classes[slot]);
  return {
    opinions: { ...opinions, classes, logits: valuesAt(opinions.logits, slots) },
    mixUps: valuesAt(mixUps, slots),
    classCount,
  };
}

function tally({ opinions, classCount }: Input): Tallied {
  return { opinions, classCount, mixUps: mixUpLikelihoods(opinions, classCount) };
}

function upperBound(tallied: Tallied): NoiseModel {
  const sample = thinned(tallied, CALIBRATION_ROWS);
  const { sharpness } = calibrate(sample.opinions, sample.mixUps);
  return applyBayes(tallied.opinions, tallied.mixUps, sharpness);
}

const boundNoise = defineTask(import.meta.url, 'bound-noise', (input: Input) =>
  upperBound(tally(input)),
);

/** The mean chance that a label is not its own class's, when that class is the true one. */
function noiseRate({ width }: Opinions, likelihoods: Float32Array): number {
  let kept = 0;
  for (let first = 0; first < likelihoods.length; first += width) kept += likelihoods[first];
  return 1 - (kept * width) / likelihoods.length;
}

/** 0 up to `from`, and 1 from `to` on. */
function ramp(value: number, { from, to }: { from: number; to: number }): number {
  return Math.min(1, Math.max(0, (value - from) / (to - from)));
}

/** Rare classes are taken for a class of half the rows, which shows both signs with no wrong label. */
function hasMajority({ opinions: { width, classes }, classCount }: Tallied): boolean {
  const sizes = new Int32Array(classCount);
  for (let first = 0; first < classes.length; first += width) sizes[classes[first]]++;
  return sizes.some((size) => 2 * size * width >= classes.length);
}

function instanceDependenceOf(tallied: Tallied, share: number): number {
  const rows = tallied.mixUps.length / tallied.opinions.width;
  const shortfall = Math.min(SHARE_SHORTFALL.most, SHARE_SHORTFALL.rows / rows);
  const certainty = ramp(share + shortfall, INSTANCE_NOISE.share);
  if (certainty === 0 || hasMajority(tallied)) return 0;
  const { unevenness, rise } = instanceSigns(tallied);
  const signs = ramp(unevenness, INSTANCE_NOISE.unevenness) * ramp(rise, INSTANCE_NOISE.rise);
  return certainty * signs;
}

const fitNoise = defineTask(import.meta.url, 'fit-noise', (input: Input): FittedNoise => {
  const tallied = tally(input);
  const sample = thinned(tallied, FITTED_ROWS);
  const { opinions, mixUps } = sample;
  const noise = fitNoiseShares(sample);
  const fitted = likelihoodsUnder(sample, noise);
  const clean = calibrate(opinions, plainLikelihoods(sample, 0)).fit;
  const { evidence } = applyBayes(opinions, fitted, noise.sharpness);

  const share = noiseRate(opinions, fitted) / noiseRate(opinions, mixUps);
  const pull = ramp(share, COMMON_NOISE);
  const pulled = (some: Tallied): Float32Array =>
    likelihoodsUnder(some, noise).map((own, slot) => own + pull * (some.mixUps[slot] - own));
  const sharpness = pull > 0 ? calibrate(opinions, pulled(sample)).sharpness : noise.sharpness;
  const instanceDependence = instanceDependenceOf(tallied, share);
  const sharpening = 1 + (INSTANCE_NOISE.sharpening - 1) * instanceDependence;
  return {
    instanceDependence,
    likeliest: applyBayes(input.opinions, pulled(tallied), sharpness * sharpening),
    most: upperBound(tallied),
    support: evidence - (clean * opinions.width) / mixUps.length,
  };
});

/**
 * Takes every miss among the surest predictions for a wrong label. That overstates the noise where
 * the features are weak, so it decides which rows to learn from, and never which to call wrong.
 */
export function mostNoise(
  { compute, job }: Work,
  opinions: Opinions,
  classCount: number,
): Promise<NoiseModel> {
  return compute.run(boundNoise, { opinions, classCount }, job);
}

/** Explains the labels as true classes passed through class-to-class noise. */
export function likeliestNoise(
  { compute, job }: Work,
  opinions: Opinions,
  classCount: number,
): Promise<FittedNoise> {
  return compute.run(fitNoise, { opinions, classCount }, job);
}
