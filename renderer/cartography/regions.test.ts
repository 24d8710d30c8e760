import { expect, test } from 'vitest';
import { thirdOf } from './regions.ts';

test('a region is a third of the rows that are known', () => {
  const values = Float32Array.of(0.9, NaN, 0.1, 0.5, NaN, 0.2, 0.8, 0.6);
  expect([...thirdOf(values, 'lowest')]).toEqual([0, 0, 1, 0, 0, 1, 0, 0]);
  expect([...thirdOf(values, 'highest')]).toEqual([1, 0, 0, 0, 0, 0, 1, 0]);
});

test('equal values do not make it larger', () => {
  expect([...thirdOf(Float32Array.of(1, 1, 1, 1, 2, 1), 'highest')]).toEqual([1, 0, 0, 0, 1, 0]);
  expect([...thirdOf(Float32Array.of(NaN, NaN), 'lowest')]).toEqual([0, 0]);
});
