import { expect, test } from 'vitest';
import {
  budgetWarnings,
  describeIntendedBudgets,
  isBudgetWarning,
  simulationWarnings,
  spendingOf,
} from './intended-budgets.ts';

const meantFor = (range, kind = 'subset') => ({
  title: 'Trim',
  kind,
  intendedBudgets: { ...range, advice: 'Use Auto.' },
});
const half = meantFor({ unit: 'percent', least: 50 });
const isWarned = (method, use) => budgetWarnings(method, use).length > 0;

test.each([
  [{ least: 50 }, 24.9, 25],
  [{ least: 90 }, 74, 76],
  [{ least: 1 }, 0.33, 0.34],
  [{ most: 10 }, 26, 24],
])('a share is far from %j at three times the odds', (range, far, near) => {
  const method = meantFor({ unit: 'percent', ...range });
  expect([far, near, 100].map((percent) => isWarned(method, { percent }))).toEqual([
    true,
    false,
    false,
  ]);
});

test('one warning names the range, the budgets far from it and a better choice', () => {
  const at = (...percents) => budgetWarnings(half, ...percents.map((percent) => ({ percent })));
  expect(at(10, 1, 50, 5, 5)).toEqual([
    'Trim is meant for at least 50% of the rows, not 1%, 5% or 10%. Use Auto.',
  ]);
  expect(at(0.25, 1, 2, 5, 10)[0]).toContain('not 0.25% to 10%.');
  expect(budgetWarnings(half, spendingOf({ count: 70 }, 3000))[0]).toContain('not 2.3%.');
  expect([at(10)[0], 'Trim lost a class.'].map((each) => isBudgetWarning(half, each))).toEqual([
    true,
    false,
  ]);
});

test('a count for each class is of the kept rows, or of the labels so far', () => {
  const range = { unit: 'per-class', least: 30 };
  expect(budgetWarnings(meantFor(range), { rows: 90, classes: 10 })[0]).toContain(
    'at least 30 rows a class, not 9.',
  );
  expect(isWarned(meantFor(range), { rows: 100, classes: 10 })).toBe(false);
  const queue = meantFor(range, 'queue');
  expect(budgetWarnings(queue, { rows: 5000, labels: 25, classes: 10 })[0]).toContain(
    'at least 30 labels a class, not 2.5.',
  );
  expect(isWarned(queue, { rows: 5, labels: 300, classes: 10 })).toBe(false);
});

test('nothing is said where the figure is unknown, or the range does not apply', () => {
  const forClasses = meantFor({ unit: 'percent', least: 50, needsClasses: true });
  expect([0, 1, 2].map((classes) => isWarned(forClasses, { percent: 1, classes }))).toEqual([
    false,
    false,
    true,
  ]);
  expect(isWarned(meantFor({ unit: 'per-class', least: 30 }), { rows: 1, classes: 1 })).toBe(false);
  expect(isWarned(half, spendingOf({ count: 1 }, undefined))).toBe(false);
  expect(isWarned({ title: 'Auto', kind: 'subset' }, { percent: 0.01 })).toBe(false);
});

test('a simulation is warned of only if both ends of its curve are far out', () => {
  const [late, early] = [{ least: 30 }, { most: 10 }].map((range) =>
    meantFor({ unit: 'per-class', ...range }, 'queue'),
  );
  const counts = (extent) =>
    [late, early].map((method) => simulationWarnings(method, { ...extent, classes: 10 }).length);
  expect(counts({ batch: 20, labels: 80 })).toEqual([1, 0]);
  expect(counts({ batch: 20, labels: 800 })).toEqual([0, 0]);
  expect(counts({ batch: 400, labels: 800 })).toEqual([0, 1]);
});

test('a range is worded for its kind of method', () => {
  expect([
    describeIntendedBudgets(meantFor({ unit: 'rows', least: 1000 }, 'queue')),
    describeIntendedBudgets(meantFor({ unit: 'percent', least: 10, most: 50 }, 'model')),
    describeIntendedBudgets(meantFor({ unit: 'per-class', most: 25 }, 'queue')),
  ]).toEqual([
    'at least 1,000 rows a batch',
    '10% to 50% of the weights',
    'up to 25 labels a class',
  ]);
});
