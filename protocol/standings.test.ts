import { expect, test } from 'vitest';
import { budgetsOf, overlapOf, rankingAt, smallestWithin, standingsOf } from './standings.ts';

const results = {
  random: { '1%': [70, 72, 74], '10%': [84, 84, 84] },
  good: { '1%': [80, 80, 80], '10%': [89.2, 89.2, 89.2], own: [90, 90, 90] },
  close: { '1%': [79.8, 79.8, 79.8], '10%': [89.4, 89.4, 89.4] },
  shaky: { '1%': [69, 74, 79], '10%': [60, 60, 60] },
  all: { '100%': [90, 90, 90] },
};
const setting = {
  methods: Object.keys(results).map((id) => ({ id, title: id })),
  measures: ['accuracy'],
  heldOutRows: 10_000,
};
const trials = Object.entries(results).flatMap(([method, budgets]) =>
  Object.entries(budgets).flatMap(([budget, seeds]) =>
    seeds.map((accuracy, seed) => ({
      method,
      budget,
      seed,
      rows: 10 * (parseFloat(budget) || 5),
      seconds: 1,
      values: { accuracy },
    })),
  ),
);
const standings = standingsOf({ setting, trials });
const ranking = (budget) =>
  rankingAt(standings, budget, 'accuracy', setting).map(({ standing, leads, verdict }) => [
    standing.method,
    leads,
    verdict,
  ]);

test('seeds give a mean and its standard error', () => {
  expect(standings[0].values.accuracy).toEqual({
    mean: 72,
    stderr: expect.closeTo(2 / Math.sqrt(3), 9),
  });
  expect(budgetsOf(standings)).toEqual(['1%', '10%', 'own']);
});

test('a ranking says who beats random, who loses, and what is within noise', () => {
  expect(ranking('1%')).toEqual([
    ['good', true, 'beats random by 8.0'],
    ['close', true, 'beats random by 7.8'],
    ['shaky', false, 'within noise of random'],
    ['random', false, ''],
  ]);
  expect(ranking('10%').at(-1)).toEqual(['shaky', false, 'loses to random by 24.0']);
});

test('the smallest subset within a margin, and of equals the better', () => {
  const within = (points, among = standings) => smallestWithin(among, points, 'accuracy');
  const budgeted = standings.filter(({ budget }) => budget !== 'own');
  expect(within(10)).toMatchObject({ method: 'good', budget: '1%' });
  expect(within(1)).toMatchObject({ method: 'good', budget: 'own' });
  expect(within(1, budgeted)).toMatchObject({ method: 'close', budget: '10%' });
  expect(within(0.1, budgeted)).toBeUndefined();
});

test('overlap is the shared part of the smaller set', () => {
  expect(overlapOf(Int32Array.of(1, 4, 6, 9), Int32Array.of(0, 1, 2, 3, 6, 9, 12))).toBe(0.75);
});
