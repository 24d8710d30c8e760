import { expect, test } from 'vitest';
import { binningOf, binScores } from './bins.ts';

const heights = (values) => binScores(values, binningOf(values), null, null).map(({ all }) => all);

test('counts get a bar and a tick for each whole number', () => {
  const visits = Float32Array.of(0, 3, 3, 1, NaN);
  expect(heights(visits)).toEqual([1, 1, 0, 2]);
  expect(binningOf(visits).ticks.map(Math.abs)).toEqual([0, 1, 2, 3]);
  expect(binningOf(Float32Array.of(3, 3))).toEqual({ range: [2.5, 3.5], count: 1, ticks: [3] });
});

test('evenly spread counts give even bars, and fractions fill the range', () => {
  expect(new Set(heights(Float32Array.from({ length: 60 }, (_, at) => at)))).toEqual(new Set([2]));
  expect(binningOf(Float32Array.of(0.5, 2))).toMatchObject({ range: [0.5, 2], count: 44 });
});
