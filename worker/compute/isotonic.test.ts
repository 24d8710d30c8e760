import { expect, test } from 'vitest';
import { isotonic } from './isotonic.ts';

test('pools the values that fall, however far back that reaches', () => {
  expect([...isotonic([1, 4, 5, 0, 7, 6], [0, 1, 2, 3, 4, 5])]).toEqual([1, 3, 3, 3, 6.5, 6.5]);
});

test('gives equal keys one value', () => {
  expect([...isotonic([0, 1, 2, 5], [0, 1, 1, 2])]).toEqual([0, 1.5, 1.5, 5]);
});
