import { expect, test } from 'vitest';
import { belowCutoff, byBudget, hardnessOf } from './hardness.ts';

const scaled = (values, ranking) => [
  ...hardnessOf({
    ranking: Int32Array.from(ranking),
    score: { values: Float32Array.from(values) },
  }),
];

test('hardness runs from 0 to 1 whichever end of the score is hard', () => {
  expect(scaled([2, 3, 6], [2, 1, 0])).toEqual([0, 0.25, 1]);
  expect(scaled([2, 3, 6], [0, 1, 2])).toEqual([1, 0.75, 0]);
});

test('gaps, infinities and constant scores have a hardness', () => {
  expect(scaled([NaN, Infinity, 4, 2, -Infinity], [0, 1, 2, 3, 4])).toEqual([1, 1, 1, 0, 0]);
  expect(scaled([5, 5], [0, 1])).toEqual([1, 1]);
  expect(scaled([NaN, NaN], [0, 1])).toEqual([1, 1]);
});

test('a default follows the budget between its points, and stays level beyond', () => {
  const points = [
    [0.25, 30],
    [0.75, 10],
  ];
  expect([0, 0.25, 0.5, 1].map((share) => byBudget(share, points))).toEqual([30, 30, 20, 10]);
});

test('the cut-off gives way to the quota', () => {
  const ranking = Int32Array.of(4, 3, 2, 1, 0);
  expect([...belowCutoff(ranking, 40, 1)]).toEqual([2, 1, 0]);
  expect([...belowCutoff(ranking, 40, 4)]).toEqual([3, 2, 1, 0]);
});
