import { expect, test } from 'vitest';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { stratifiedShares } from './stratified-shares.ts';

const all = positions(100);
const target = { labels: all, members: [all.slice(0, 80), new Int32Array(), all.slice(80)] };

test.each([
  [1000, 25, 5],
  [10, 10, 2],
])('shares of at most %i rows are disjoint and keep the proportions', (most, size, rare) => {
  const shares = stratifiedShares(target, 4, most, new Random(0)).map((rows) => [...rows]);
  expect(new Set(shares.flat()).size).toBe(4 * size);
  expect(shares.map((rows) => rows.filter((row) => row >= 80).length)).toEqual(Array(4).fill(rare));
});
