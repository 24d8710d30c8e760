import { expect, test } from 'vitest';
import { experimentOf } from './experiment.fixture.ts';
import { experimentKinds } from './kinds.ts';
import { measures } from './measures.ts';
import { rankingAt, standingsOf } from './standings.ts';
import { describeLead } from './verdict.ts';

/** What is said of `own` against the first baseline of the kind. */
function verdict(own, baseline, options = {}) {
  const [id] = Object.keys(experimentKinds[options.kind ?? 'compare'].baselines);
  const results = { [id]: { '10%': baseline }, own: { '10%': own } };
  const experiment = experimentOf(results, { seeds: own.length, ...options });
  const { setting } = experiment;
  const placings = rankingAt(standingsOf(experiment), '10%', setting.measures[0], setting);
  return describeLead(placings.find(({ method }) => method === 'own').against[id]);
}

const base = [50, 60, 70];

test.each([
  [[51.9, 62, 72.1], 'wins by 2.0'],
  [[48.1, 58, 67.9], 'loses by 2.0'],
  // 3.5 standard errors, which three seeds reach by luck more than one time in twenty.
  [[60, 80, 100], 'within noise'],
  [base, 'within noise'],
])('every kind of experiment says the same of %j', (own, words) => {
  for (const kind of Object.keys(experimentKinds))
    expect(verdict(own, base, { kind }), kind).toBe(words);
});

test.each(Object.keys(measures))('one seed gives no verdict on %s, and no leader', (measure) => {
  expect(verdict([90], [10], { measure })).toBe('one seed cannot tell');
  const experiment = experimentOf(
    { random: { '1%': [10] }, own: { '1%': [90] } },
    { measure, seeds: 1 },
  );
  const placings = rankingAt(standingsOf(experiment), '1%', measure, experiment.setting);
  expect(placings.map(({ leads }) => leads)).toEqual([false, false]);
});

test('a lower perplexity wins', () => {
  expect(verdict([48.1, 58, 67.9], base, { measure: 'perplexity' })).toBe('wins by 2.0');
});

test('a steady lead that rests on few held-out rows is within noise', () => {
  const [own, other] = [
    [88, 88, 88],
    [80, 80, 80],
  ];
  expect(verdict(own, other, { heldOutRows: 40 })).toBe('within noise');
  expect(verdict(own, other, { heldOutRows: 400 })).toBe('wins by 8.0');
  expect(verdict(own, other, { measure: 'auc', heldOutClasses: [1990, 10] })).toBe('within noise');
  expect(verdict(own, other, { measure: 'auc', heldOutClasses: [1800, 200] })).toBe('wins by 8.0');
});
