/** Each number's chance of being wrong, under a fitted mixture. */
import { thinned } from '../thinned.ts';
import { MISTAKE_COUNT, type Forecast } from './mistakes.ts';
import { mixed, totalOf, type Mixture } from './mixture.ts';
import { slopeOf } from './warp.ts';

/** For `suspicion`, at least this share of the labels is taken to be swapped. */
const FEARED_SHARE = 0.1;
const PLANTED = 1000;
/** As a share of a row's spread. */
const COARSE_STEP = 0.5;
const [AT_THE_VALUE, ACROSS_A_STEP] = [[0], [-0.375, -0.125, 0.125, 0.375]];
/** However many labels are swapped, this share of a spike's observed chance is taken as its own. */
const LEAST_OWN = 0.05;

/** By row: whether it is labelled with the spike, and the chance of that from its features. */
export interface Spike {
  value: number;
  chances: Float32Array;
  share: number;
}

export interface NumberModel {
  values: Float64Array;
  step: number;
  forecast: Forecast;
  mixture: Mixture;
  spike?: Spike;
  trusted: Int32Array;
}

/** The chance that a row's true label is the spike: what is observed, less what swapping brings. */
export function trueSpikeChance({ chances, share }: Spike, row: number, swapped: number): number {
  const [own, rest] = [chances[row], 1 - chances[row]];
  const yes = Math.max(LEAST_OWN * own, own - swapped * share);
  const no = Math.max(LEAST_OWN * rest, rest - swapped * (1 - share));
  return yes / (yes + no);
}

/** Gives, for each list of shares, the odds that a row's label is wrong if it is `value`. */
function oddsUnder(
  { mixture: { densities, shares: fitted }, spike, step, forecast }: NumberModel,
  lists: Float64Array[],
): (row: number, value: number) => number[] {
  const [kinds, rights] = [new Float64Array(MISTAKE_COUNT), lists.map((own) => 1 - totalOf(own))];
  return (row, value) => {
    const chance = spike ? trueSpikeChance(spike, row, fitted[0]) : 0;
    if (spike?.value === value)
      return lists.map((shares, at) => (shares[0] * spike.share) / (rights[at] * chance));
    // A coarsely rounded label stands for all that would round to it.
    const middleSlope = slopeOf(forecast.warp, value);
    const isCoarse = step * middleSlope > COARSE_STEP * forecast.spreads[row];
    const odds = lists.map(() => 0);
    let right = 1e-290;
    for (const offset of isCoarse ? ACROSS_A_STEP : AT_THE_VALUE) {
      const own = value + offset * step;
      const slope = slopeOf(forecast.warp, own) / middleSlope;
      densities.mistaken(row, own, kinds);
      right += slope * densities.right(row, own);
      for (let at = 0; at < lists.length; at++) odds[at] += slope * mixed(lists[at], kinds);
    }
    right *= (1 - chance) / (1 - (spike?.share ?? 0));
    return odds.map((wrong, at) => wrong / (rights[at] * right));
  };
}

function feared({ shares }: Mixture): Float64Array {
  return shares.with(0, Math.max(shares[0], FEARED_SHARE * (1 - totalOf(shares))));
}

/** `losses` are the log odds behind `suspicion`. */
export function chancesOf(
  model: NumberModel,
): Record<'wrong' | 'suspicion' | 'losses', Float32Array> {
  const { values, mixture } = model;
  const oddsOf = oddsUnder(model, [mixture.shares, feared(mixture)]);
  const [wrong, suspicion, losses] = [0, 0, 0].map(() => new Float32Array(values.length));
  for (let row = 0; row < values.length; row++) {
    const [likely, most] = oddsOf(row, values[row]);
    wrong[row] = 1 / (1 + 1 / likely);
    suspicion[row] = 1 / (1 + 1 / most);
    losses[row] = Math.log1p(Math.min(most, 1e300));
  }
  return { wrong, suspicion, losses };
}

/** The share of swapped labels that would be flagged, were a tenth of the labels swapped. */
export function powerOf(model: NumberModel, believed: Int32Array): number {
  const [{ values, mixture }, rows] = [model, thinned(believed, PLANTED)];
  const oddsOf = oddsUnder(model, [mixture.shares.with(0, FEARED_SHARE)]);
  const planted = Array.from(rows, (row, at) => [
    row,
    rows[Math.floor(((at * 0.618034 + 0.3) % 1) * rows.length)],
  ]).filter(([row, other]) => values[row] !== values[other]);
  return (
    planted.filter(([row, other]) => oddsOf(row, values[other])[0] > 1).length /
    (planted.length || 1)
  );
}
