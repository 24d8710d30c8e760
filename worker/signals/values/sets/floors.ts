/**
 * Wrong labels show as a floor and a ceiling. Among right labels, the share of rows that have a
 * label keeps falling with its score. Spurious ones hold it up however low the score is, and
 * missing ones hold it down however high.
 */
import { countAtMost } from '../../../compute/order.ts';

/** Bins are equally wide on the logit of a row's rank, so that both tails are seen in detail. */
const BIN_WIDTH = 0.25;
const MOST_SORTED = 20_000;
const NEWTON_STEPS = 12;

/** Rows by a score, with how many in each bin have the label. */
export interface Bins {
  /** The least score of each bin but the first. */
  edges: Float32Array;
  /** The mean score of each bin. */
  places: Float64Array;
  rows: Float64Array;
  marked: Float64Array;
}

/** The share of the rows that should have the label but lack it, and of the others that have it. */
export interface Rates {
  missing: number;
  spurious: number;
}

export interface FloorFit extends Rates {
  likelihood: number;
  /** The log odds that the label truly applies, as a line in a bin's place. */
  slope: number;
  intercept: number;
}

export function sigmoid(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

export function logitOf(share: number): number {
  return Math.log(share / (1 - share));
}

/** `weights` must be above 0. */
export function binsOf(scores: Float32Array, marks: Uint8Array, weights?: Float32Array): Bins {
  const stride = Math.ceil(scores.length / MOST_SORTED);
  const sorted = new Float32Array(Math.floor(scores.length / stride));
  for (let at = 0; at < sorted.length; at++) sorted[at] = scores[at * stride];
  sorted.sort();
  const [reach, cuts] = [Math.log(sorted.length / 3), new Set<number>()];
  for (let logit = -reach; logit <= reach; logit += BIN_WIDTH)
    cuts.add(sorted[Math.floor(sigmoid(logit) * sorted.length)]);
  cuts.delete(sorted[0]);
  const edges = Float32Array.from(cuts);
  const [rows, marked, sums] = [0, 0, 0].map(() => new Float64Array(edges.length + 1));
  for (let row = 0; row < scores.length; row++) {
    const bin = countAtMost(edges, scores[row]);
    const weight = weights ? weights[row] : 1;
    rows[bin] += weight;
    marked[bin] += weight * marks[row];
    sums[bin] += weight * scores[row];
  }
  return { edges, places: sums.map((sum, bin) => sum / rows[bin]), rows, marked };
}

/** The likeliest line under these rates, by Fisher scoring from `start`. */
export function fitFloor(
  { places, rows, marked }: Bins,
  { missing, spurious }: Rates,
  start: Pick<FloorFit, 'slope' | 'intercept'>,
): FloorFit {
  const span = 1 - missing - spurious;
  let best = { slope: start.slope, intercept: start.intercept, likelihood: -Infinity };
  let { slope, intercept } = start;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    let likelihood = 0;
    let [byIntercept, bySlope, xx, x1, ones] = [0, 0, 1e-3, 0, 1e-3];
    for (let bin = 0; bin < rows.length; bin++) {
      const place = places[bin];
      const truly = sigmoid(intercept + slope * place);
      const seen = Math.min(1 - 1e-9, spurious + span * truly + 1e-9);
      likelihood += (rows[bin] - marked[bin]) * Math.log(1 - seen);
      if (marked[bin] > 0) likelihood += marked[bin] * Math.log(seen);
      const rise = span * truly * (1 - truly);
      const weight = rise / (seen * (1 - seen));
      const [pull, curve] = [weight * (marked[bin] - rows[bin] * seen), weight * rise * rows[bin]];
      byIntercept += pull;
      bySlope += pull * place;
      ones += curve;
      x1 += curve * place;
      xx += curve * place * place;
    }
    if (likelihood < best.likelihood) {
      [slope, intercept] = [(slope + best.slope) / 2, (intercept + best.intercept) / 2];
      continue;
    }
    const gain = likelihood - best.likelihood;
    best = { slope, intercept, likelihood };
    if (gain < 0.03) break;
    const determinant = ones * xx - x1 * x1;
    const turn = (ones * bySlope - x1 * byIntercept) / determinant;
    const limit = 1 + Math.abs(slope);
    const held = Math.max(-slope, Math.min(limit, turn));
    slope += held;
    intercept += Math.max(-3 * limit, Math.min(3 * limit, (byIntercept - x1 * held) / ones));
  }
  return { ...best, missing, spurious };
}

/** A fit for each of the rates, each begun where the one before ended. */
export function fitFloors(bins: Bins, all: Rates[]): FloorFit[] {
  const total = (counts: Float64Array): number => counts.reduce((sum, own) => sum + own, 0.5);
  const flat = { slope: 0, intercept: logitOf(total(bins.marked) / (total(bins.rows) + 0.5)) };
  let last = fitFloor(bins, all[0], fitFloor(bins, all[0], flat));
  return all.map((rates) => (last = fitFloor(bins, rates, last)));
}

/** By bin, the chance that a row which has the label should not, and that one which lacks it should. */
export type Chances = Record<keyof Rates, Float32Array>;

/** The mean over the fits, whose `weights` sum to 1. */
export function chancesIn({ places }: Bins, fits: FloorFit[], weights: number[]): Chances {
  const [missing, spurious] = [0, 0].map(() => new Float32Array(places.length));
  fits.forEach((fit, at) => {
    if (weights[at] < 1e-6) return;
    for (let bin = 0; bin < places.length; bin++) {
      const odds = Math.exp(Math.max(-60, Math.min(60, fit.intercept + fit.slope * places[bin])));
      const lost = fit.missing * odds;
      missing[bin] += (weights[at] * lost) / (lost + 1 - fit.spurious);
      spurious[bin] += (weights[at] * fit.spurious) / (fit.spurious + (1 - fit.missing) * odds);
    }
  });
  return { missing, spurious };
}

/** Weights that sum to 1, in proportion to the prior times the likelihood. */
export function posteriorOf(fits: FloorFit[], prior: number[]): number[] {
  const logs = fits.map(({ likelihood }, at) => likelihood + Math.log(prior[at]));
  const most = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - most));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}
