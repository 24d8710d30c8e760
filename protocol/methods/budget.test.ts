import { expect, test } from 'vitest';
import {
  budgetRows,
  describeCost,
  formatBudget,
  parseBudget,
  parseBudgets,
  parseSelectionBudget,
} from './budget.ts';

test.each([
  ['600', { count: 600 }],
  [' 6,000 ', { count: 6000 }],
  ['10%', { percent: 10 }],
  ['0,5 %', { percent: 0.5 }],
  ['100%', { percent: 100 }],
])('%j is a budget', (text, budget) => expect(parseBudget(text)).toEqual(budget));

test.each(['0', '0%', '101%', '-5', '0.1', '0,100', '1,5', '1.000', 'ten', ''])(
  '%j is not',
  (text) => {
    expect(() => parseBudget(text)).toThrow(/is not a budget/);
  },
);

test.each([
  ['1,500', '1500'],
  ['2,5%', '2.5%'],
  ['100,500', '100 500'],
  ['1%,5%,own', '1% 5% own'],
  ['500,10,000,5%', '500 10000 5%'],
  ['12,500, 2,5 %; 600,', '12500 2.5% 600'],
])('the list %j is %s', (text, budgets) => {
  const read = parseBudgets(text).map((budget) => (budget ? formatBudget(budget) : 'own'));
  expect(read.join(' ')).toBe(budgets);
});

test('a share is rounded and never empty, and a count must fit', () => {
  expect(budgetRows({ percent: 10 }, 344)).toBe(34);
  expect(budgetRows({ percent: 0.01 }, 10)).toBe(1);
  expect(() => budgetRows({ count: 11 }, 10)).toThrow(/11 rows.*only 10/);
});

test('a list of budgets may hold tokens, however they are spelled', () => {
  expect(parseBudgets('10%,50,000 tokens, 1.5M tokens,200tokens')).toEqual([
    { percent: 10 },
    { tokens: 50_000 },
    { tokens: 1_500_000 },
    { tokens: 200 },
  ]);
});

test('a budget may be in boxes or pictures, alone or in a list', () => {
  expect(parseBudgets('500boxes, 1,500 boxes; 2k Boxes 1 box, 30 pictures, 5%')).toEqual([
    { boxes: 500 },
    { boxes: 1500 },
    { boxes: 2000 },
    { boxes: 1 },
    { count: 30 },
    { percent: 5 },
  ]);
  expect(describeCost(formatBudget({ boxes: 1500 }))).toBe('1,500 boxes');
  for (const text of ['boxes', '0 boxes', '2.5 boxes', '10% boxes'])
    expect(() => parseSelectionBudget(text)).toThrow('such as 500boxes');
});
