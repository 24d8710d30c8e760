import { expect, test } from 'vitest';
import { cutAt, youdenRadius } from './youden.ts';

const of = (inside, outside) => ({
  inside: Float32Array.from(inside),
  outside: Float32Array.from(outside),
});
const members = [1, 2, 6, 15];
const integers = of(
  members,
  Array.from({ length: 20 }, (_, at) => at + 1).filter((n) => !members.includes(n)),
);

test("the radius maximises Youden's J, not accuracy, and includes rows on it", () => {
  expect(members.map((radius) => cutAt(integers, radius, 1).j)).toEqual([
    0.25, 0.5, 0.5625, 0.3125,
  ]);
  expect(youdenRadius(integers, 1)).toBe(6);
  expect(cutAt(integers, 6, 1).truePositiveRate).toBe(3 / 4);
});

test('equal distances count together, and equal maxima go to the smaller radius', () => {
  const tied = of([1, 2, 2, 5], [2, 2, 2, 6]);
  expect([1, 2, 5].map((radius) => cutAt(tied, radius, 1).j)).toEqual([0.25, 0, 0.25]);
  expect(youdenRadius(tied, 1)).toBe(1);
});

test('the cost weight moves the radius', () => {
  expect([4, 0.1].map((weight) => youdenRadius(integers, weight))).toEqual([2, 15]);
});
