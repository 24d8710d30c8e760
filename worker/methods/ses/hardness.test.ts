import { expect, test } from 'vitest';
import { scaleHardness } from './hardness.ts';

const scaled = (values, higherIsHarder) => [
  ...scaleHardness(new Float32Array(values), higherIsHarder),
];
const least = Math.fround(1e-6);

test('a score runs from nearly 0 to 1 at its hard end', () => {
  expect(scaled([-2, 0, 6], true)).toEqual([least, 0.25, 1]);
  expect(scaled([-2, 0, 6], false)).toEqual([1, 0.75, least]);
});

test('constant, missing and infinite scores stay in range', () => {
  expect(scaled([3, 3], true)).toEqual([1, 1]);
  expect(scaled([NaN, NaN], true)).toEqual([1, 1]);
  expect(scaled([NaN, -Infinity, 0, 1, Infinity], true)).toEqual([1, least, least, 1, 1]);
});
