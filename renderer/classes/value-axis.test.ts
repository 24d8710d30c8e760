import { expect, it } from 'vitest';
import { binScores } from '../scores/bins.ts';
import { valueAxis } from './value-axis.ts';

/** `shape` is given a bell-shaped sample. */
function axisOf(shape) {
  const logistic = (at) => Math.log((at + 0.5) / (999.5 - at)) / 2;
  const { isLog, places, binning } = valueAxis(
    Float64Array.from({ length: 1000 }, (_, at) => shape(logistic(at), at)),
  );
  const counts = binScores(places, binning, null, null).map(({ all }) => all);
  const ticks = Array.isArray(binning.ticks) ? binning.ticks.map(binning.tickFormat) : undefined;
  return {
    isLog,
    ticks,
    binning,
    tallest: Math.max(...counts),
    rows: counts.reduce((a, b) => a + b),
  };
}

it('leaves even values on a plain axis, and years as they are written', () => {
  expect(axisOf((z) => z).isLog).toBe(false);
  const years = axisOf((z) => Math.round(1990 + 8 * z));
  expect([years.isLog, years.binning.tickFormat(2010)]).toEqual([false, '2010']);
});

it('spreads out a long tail, and marks the axis in the unit of the values', () => {
  const { isLog, ticks, tallest, rows } = axisOf((z) => 500 * Math.exp(z));
  expect({ isLog, ticks, rows }).toEqual({ isLog: true, ticks: ['100', '1K', '10K'], rows: 1000 });
  expect(tallest).toBeLessThan(100);
});

it('does so too where values are zero or below', () => {
  for (const shape of [(z, at) => (at % 5 ? 0 : 50 * Math.exp(2 * z)), (z) => Math.sinh(3 * z)]) {
    const { isLog, ticks, rows } = axisOf(shape);
    expect({ isLog, rows }).toEqual({ isLog: true, rows: 1000 });
    expect(ticks).toContain('0');
  }
});

it('takes a constant', () => {
  expect(axisOf(() => 2.5)).toMatchObject({ isLog: false, tallest: 1000 });
});
