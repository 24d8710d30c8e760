import { expect, test } from 'vitest';
import { budgetRows, parseBudget } from './budget.ts';

test.each([
  ['600', { count: 600 }],
  [' 6,000 ', { count: 6000 }],
  ['10%', { percent: 10 }],
  ['0,5 %', { percent: 0.5 }],
  ['100%', { percent: 100 }],
])('%j is a budget', (text, budget) => expect(parseBudget(text)).toEqual(budget));

test.each(['0', '0%', '101%', '-5', '0.1', '0,100', '1,5', 'ten', ''])('%j is not', (text) => {
  expect(() => parseBudget(text)).toThrow(/is not a budget/);
});

test('a share is rounded and never empty, and a count must fit', () => {
  expect(budgetRows({ percent: 10 }, 344)).toBe(34);
  expect(budgetRows({ percent: 0.01 }, 10)).toBe(1);
  expect(() => budgetRows({ count: 11 }, 10)).toThrow(/11 rows.*only 10/);
});
