/** The number that a row should have, and the range that would be plausible. */
import { reachOf } from './error-shape.ts';
import { trueSpikeChance, type NumberModel } from './judge.ts';
import { MISTAKE_COUNT, SLIPS } from './mistakes.ts';
import { mixed } from './mixture.ts';
import { roundTo } from './rounding.ts';
import { unwarped } from './warp.ts';

/** A spike with less than this chance lies outside the plausible range. */
const PLAUSIBLE_CHANCE = 0.025;
/** A slip is undone exactly if it is at least this much of the explanation. */
const SLIP_SHARE = 0.7;

/** The label with its slip undone, if a slip is what explains it. */
function unslipped(
  { values, mixture: { shares, densities } }: NumberModel,
  row: number,
): number | undefined {
  const [value, kinds] = [values[row], new Float64Array(MISTAKE_COUNT)];
  densities.mistaken(row, value, kinds);
  const least = SLIP_SHARE * mixed(shares, kinds);
  const factor = SLIPS.find((_, slip) => shares[slip + 1] * kinds[slip + 1] > least)?.toSorted(
    (a, b) => densities.slipped(row, value, b) - densities.slipped(row, value, a),
  )[0];
  return factor && value * factor;
}

/** Gives the nearest number within the range of the labels that are believed. */
export function heldToTrusted({ values, trusted }: NumberModel): (value: number) => number {
  const least = trusted.reduce((bound, row) => Math.min(bound, values[row]), Infinity);
  const most = trusted.reduce((bound, row) => Math.max(bound, values[row]), -Infinity);
  return (value) => Math.max(least, Math.min(most, value));
}

/** All are rounded as the column is, and none lies beyond the labels that are believed. */
export function suggestionsOf(
  model: NumberModel,
  wrong: Float32Array,
): Record<'numbers' | 'low' | 'high', Float64Array> {
  const { values, step, forecast, mixture, spike } = model;
  const { warp, centres, spreads } = forecast;
  const within = heldToTrusted(model);
  const [below, above] = reachOf(mixture.shape);
  const [numbers, low, high] = [0, 0, 0].map(() => new Float64Array(values.length));
  for (let row = 0; row < values.length; row++) {
    const from = within(unwarped(warp, centres[row] + below * spreads[row]));
    const to = within(unwarped(warp, centres[row] + above * spreads[row]));
    // Without a rounding of its own, a number gets the digits that its range can tell apart.
    const unit = step || 10 ** (Math.floor(Math.log10(to - from || Math.abs(to) || 1)) - 2);
    const exact = wrong[row] > 0.5 ? unslipped(model, row) : undefined;
    const number = roundTo(within(exact ?? unwarped(warp, centres[row])), unit);
    numbers[row] = exact !== undefined && !step ? Number(within(exact).toPrecision(12)) : number;
    low[row] = Math.min(numbers[row], roundTo(from, unit));
    high[row] = Math.max(numbers[row], roundTo(to, unit));
    if (!spike || values[row] === spike.value) continue;
    const chance = trueSpikeChance(spike, row, mixture.shares[0]);
    if (chance > 0.5) numbers[row] = low[row] = high[row] = spike.value;
    else if (chance > PLAUSIBLE_CHANCE && values[row] < low[row] === values[row] < spike.value)
      [low[row], high[row]] = [Math.min(low[row], spike.value), Math.max(high[row], spike.value)];
  }
  return { numbers, low, high };
}
