import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apportion, equalShares, quotasAround } from './quotas.ts';

const sum = (counts) => counts.reduce((a, b) => a + b, 0);
const sizes = fc.array(fc.nat(60), { minLength: 1, maxLength: 12 });

test('quotas are proportional, but no class goes without', () => {
  expect(apportion(20, [60, 30, 10])).toEqual([12, 6, 2]);
  expect(apportion(10, [1000, 1, 0, 1])).toEqual([8, 1, 0, 1]);
});

test('quotas add up, fit their classes, and reach every class when they can', () => {
  fc.assert(
    fc.property(sizes, fc.nat(), (given, pick) => {
      const budget = pick % (sum(given) + 1);
      const quotas = apportion(budget, given);
      const least = budget >= given.filter(Boolean).length ? 1 : 0;
      expect(sum(quotas)).toBe(budget);
      expect(
        quotas.every((quota, at) => quota <= given[at] && quota >= Math.min(least, given[at])),
      ).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

test('pinned classes keep their counts, unless the budget forbids it', () => {
  expect(quotasAround(30, [50, 50, 50], [20, undefined, undefined])).toEqual([20, 5, 5]);
  expect(quotasAround(10, [50, 50], [20, undefined])).toEqual([10, 0]);
  expect(quotasAround(90, [50, 50], [20, undefined])).toEqual([40, 50]);
});

test('equal shares pass on what a small class cannot take', () => {
  expect(equalShares(31, [100, 3, 0, 50])).toEqual([14, 3, 0, 14]);
  expect(equalShares(2, [5, 5, 5]).toSorted()).toEqual([0, 1, 1]);
});
