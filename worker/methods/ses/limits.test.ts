import { expect, test } from 'vitest';
import { positions, sortedBy } from '../../compute/order.ts';
import { scaleHardness } from './hardness.ts';
import { barredRows, groupCap, usualCutoff } from './limits.ts';

const hardness = {
  ranking: sortedBy(positions(4), scaleHardness(Float32Array.of(-2, 0, 1, 5), false)).reverse(),
  groupOf: Int32Array.of(0, 0, 1, 1),
  groupNames: ['a', 'b'],
};

test('a positive cut-off bars the lowest margins, and a negative one the highest', () => {
  expect([...barredRows(hardness, 1, 25, false)]).toEqual([0]);
  expect([...barredRows(hardness, 1, -25, false)]).toEqual([3]);
  expect([...barredRows(hardness, 1, 0, false)]).toEqual([]);
});

test('the cut-off gives way to the budget', () => {
  expect([...barredRows(hardness, 3, 100, false)]).toEqual([0]);
});

test('cutting in each class spares a hard class', () => {
  expect([...barredRows(hardness, 1, 50, false)]).toEqual([0, 1]);
  expect([...barredRows(hardness, 1, 50, true)]).toEqual([0, 2]);
});

test('the usual cut-off falls with the budget, but not below the doubted labels', () => {
  const cutoffs = (doubted) =>
    [0.1, 10, 15, 70].map((budget) => usualCutoff({ labelled: true, doubted }, budget));
  expect(cutoffs(0)).toEqual([37.5, 17.5, 13.75, 0]);
  expect(cutoffs(20)).toEqual([37.5, 20, 20, 20]);
});

test('the cap rounds up, and rises when small classes leave the budget short', () => {
  expect(groupCap([500, 500], 200, 1.1)).toBe(110);
  expect(groupCap([500, 500, 0], 5, 1)).toBe(3);
  expect(groupCap([1, 2, 500, 500], 100, 1.1)).toBe(49);
});
