import { expect, it } from 'vitest';
import { SCORE_COLOURS, UNLABELLED_COLOUR } from '../ui/colours.ts';
import { valueScale } from './value-scale.ts';

const stepOf = (scale, value) => SCORE_COLOURS.indexOf(scale.colourOf(value));

it('spreads skewed values, with a wild one, evenly over the colours', () => {
  const numbers = Float64Array.from({ length: 50_000 }, (_, at) => Math.exp(at / 3000));
  numbers[1] = 1e30;
  const scale = valueScale(numbers);
  const steps = [0, 12_500, 25_000, 37_500, 1].map((row) => stepOf(scale, numbers[row]));
  expect(steps).toEqual([0, 16, 32, 48, 63]);
  expect([scale.quantile(0), scale.quantile(1)]).toEqual([1, 1e30]);
});

it('spends few colours on a value that most rows share', () => {
  const scale = valueScale(Float64Array.from({ length: 1000 }, (_, at) => Math.max(0, at - 799)));
  expect([0, 1, 200].map((value) => stepOf(scale, value))).toEqual([3, 7, 63]);
  expect([scale.quantile(0.5), scale.valueAt(0.5)]).toEqual([0, 88]);
  expect(stepOf(valueScale(Float64Array.of(7, 7)), 7)).toBe(31);
});

it('has a colour for no value, and for a value where no row has one', () => {
  expect(valueScale(Float64Array.of(1, 2)).colourOf(NaN)).toBe(UNLABELLED_COLOUR);
  expect(SCORE_COLOURS).toContain(valueScale(Float64Array.of(NaN)).colourOf(3));
});
