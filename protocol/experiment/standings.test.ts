import { expect, test } from 'vitest';
import { experimentOf } from './experiment.fixture.ts';
import {
  budgetsOf,
  finishedSeeds,
  overlapOf,
  rankingAt,
  smallestWithin,
  standingsOf,
} from './standings.ts';
import { describeLead } from './verdict.ts';
import { describeExperiment, describeUnfinished } from './words.ts';

const results = {
  random: { '1%': [70, 72, 74], '10%': [84, 84, 84] },
  good: { '1%': [80, 80, 80], '10%': [89.2, 89.2, 89.2], own: [90, 90, 90] },
  close: { '1%': [79.8, 79.8, 79.8], '10%': [89.4, 89.4, 89.4] },
  shaky: { '1%': [69, 74, 79], '10%': [60, 60, 60] },
  all: { '100%': [90, 90, 90] },
};
const { setting, trials } = experimentOf(results);
const standings = standingsOf({ setting, trials });
const ranking = (budget) =>
  rankingAt(standings, budget, 'accuracy', setting)
    .slice(0, -1)
    .map(({ method, leads, against }) => [method, leads, describeLead(against.random, 'random')]);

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
    ['shaky', true, 'within noise of random'],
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

test('a stopped run counts only the seeds that every method finished, and says so', () => {
  const stopped = experimentOf({ random: { '1%': [70, 72, 10] }, good: { '1%': [80, 82] } });
  expect(standingsOf(stopped).map(({ seeds, values }) => [seeds, values.accuracy.mean])).toEqual([
    [2, 71],
    [2, 81],
  ]);
  expect(describeUnfinished(stopped)).toContain('Only the 2 of 3 seeds');
  expect(describeExperiment({ ...stopped, setting: { ...stopped.setting, basis: '' } })).toContain(
    'over 2 seeds',
  );
  expect(describeUnfinished({ setting, trials })).toBeNull();
  expect(describeUnfinished({ setting, trials: trials.slice(0, 1) })).toContain(
    'first seed did not',
  );
});

test('a comparison saved by 0.2 is finished once it has trained on all the rows', () => {
  const old = { ...setting, trialsPerSeed: undefined };
  expect(finishedSeeds({ setting: old, trials })).toEqual([0, 1, 2]);
  expect(finishedSeeds({ setting: old, trials: trials.slice(0, -1) })).toEqual([0, 1]);
  expect(finishedSeeds({ setting: old, trials: trials.slice(0, -3) })).toEqual([]);
});

test('curves are averaged to their ends, also where they differ in length', () => {
  const race = experimentOf({ rs2: { '10%': [60, 70] } }, { kind: 'race', seeds: 2 });
  const curveOf = (...values) => values.map((value, at) => ({ x: at, seconds: at, value }));
  [race.trials[0].curve, race.trials[1].curve] = [curveOf(10, 60), curveOf(20, 50, 70)];
  expect(standingsOf(race)[0].curve.map(({ value }) => value.mean)).toEqual([15, 65]);
});

test('a method that clearly loses does not lead, however unsteady one below it is', () => {
  const { setting: own, trials: all } = experimentOf({
    random: { '1%': [80, 80, 80] },
    loser: { '1%': [70, 70, 70] },
    wild: { '1%': [30, 60, 90] },
  });
  const placings = rankingAt(standingsOf({ setting: own, trials: all }), '1%', 'accuracy', own);
  expect(placings.map(({ leads }) => leads)).toEqual([true, false, false]);
});
