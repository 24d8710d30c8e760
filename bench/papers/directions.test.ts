import { expect, test } from 'vitest';
import { answerOf, directionOf } from './directions.ts';

const [high, low] = [
  [81, 82.1, 82.9],
  [80, 81, 82],
];
const claim = 'it is ahead';
const holds = { claim, ahead: high, behind: low };
const fails = { claim, ahead: low, behind: high };
const unclear = { claim, ahead: [80, 83, 81], behind: low };

test.each([
  [holds, 'holds'],
  [fails, 'fails'],
  [unclear, 'within noise'],
  [{ ...holds, lowerIsBetter: true }, 'fails'],
  [{ ...fails, within: 2 }, 'holds'],
  [{ ...fails, within: 0.5 }, 'fails'],
  [{ ...holds, testRows: 500 }, 'within noise'],
  [{ ...holds, testRows: 50_000 }, 'holds'],
])('%j %s', (check, verdict) => {
  expect(directionOf(check).verdict).toBe(verdict);
});

test('the gap leaves out the margin that the claim allows', () => {
  expect(directionOf({ ...fails, within: 2 }).gap.mean).toBeCloseTo(-1);
});

test('one seed is refused', () => {
  expect(() => directionOf({ claim, ahead: [2], behind: [1] })).toThrow('at least two');
});

test('a paper holds only if all its claims do', () => {
  expect([[holds], [holds, unclear], [unclear], [unclear, fails]].map(answerOf)).toEqual([
    'Yes',
    'Partly, 1 of 2',
    'Not shown',
    'No',
  ]);
});
