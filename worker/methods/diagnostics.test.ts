import { expect, test } from 'vitest';
import { histogramOf, thinned } from './diagnostics.ts';

test('series share their bins, and the largest value falls in the last', () => {
  const { edges, series } = histogramOf('', '', [
    { name: 'a', values: [0, 0.5, NaN] },
    { name: 'b', values: [30, 1.5, Infinity] },
  ]);
  expect(edges).toEqual([...Array(31).keys()]);
  expect(series[0].heights).toEqual([2, ...Array(29).fill(0)]);
  expect(series[1].heights).toEqual([0, 1, ...Array(27).fill(0), 1]);
});

test.each([[[]], [[4, 4]]])('the bins of %j have a width', (values) => {
  const { edges, series } = histogramOf('', '', [{ name: 'a', values }]);
  expect(edges[1]).toBeGreaterThan(edges[0]);
  expect(series[0].heights.reduce((sum, height) => sum + height)).toBe(values.length);
});

test('a thinned curve keeps its ends', () => {
  expect(thinned([1, 2, 3, 4, 5], [9, 8, 7, 6, 5], 3)).toEqual({ x: [1, 3, 5], y: [9, 7, 5] });
  expect(thinned([1], [2])).toEqual({ x: [1], y: [2] });
});
