import { expect, it } from 'vitest';
import { findingsOf, openFindings, proposal } from './listing.ts';

const audit = {
  labels: { issues: [4, 1, 6].map((row) => ({ row, suggested: row % 2 })) },
  duplicates: [{ rows: [0, 2, 3] }, { rows: [7, 5] }, { rows: [1, 4], undecided: true }],
  outliers: [{ row: 6 }],
  leaks: [2, 3].map((row) => ({ row, other: 7, further: row === 3 ? [{ other: 6 }] : [] })),
};
const summaryWith = (states = new Uint8Array(8)) => ({
  classes: [{ name: 'even' }, { name: 'odd' }],
  edits: { states },
});
const accepted = (list, rows, states) =>
  proposal(rows, findingsOf(audit, list), summaryWith(states));

it('relabels each row to its own suggestion, and passes over rows without one', () => {
  expect(accepted('label', [4, 1, 6, 0]).relabel).toEqual([
    { rows: [4, 6], label: 'even', origin: 'suggestion' },
    { rows: [1], label: 'odd', origin: 'suggestion' },
  ]);
});

it('keeps the best of each group of copies, whichever is listed, and marks none as kept', () => {
  expect(accepted('duplicate', [2, 3, 5])).toEqual({ drop: [2, 3, 5], relabel: [] });
});

it('leaves an undecided group alone, until the curator picks a copy', () => {
  expect(accepted('duplicate', [1, 4]).drop).toEqual([]);
  expect(proposal([4], findingsOf(audit, 'duplicate'), summaryWith(), 4).drop).toEqual([1]);
});

it('keeps the copy that the curator has already relabelled, and never a dropped one', () => {
  expect(accepted('duplicate', [0], Uint8Array.of(0, 0, 0, 2)).drop).toEqual([0, 2]);
  expect(accepted('duplicate', [2], Uint8Array.of(3, 0, 0, 0)).drop).toEqual([3]);
});

const openRows = (list, states, keptLeaks = []) => {
  const findings = findingsOf(audit, list);
  return [...findings.keys()].filter(openFindings(findings, Uint8Array.from(states), keptLeaks));
};

it('holds a leak open through verdicts from other lists', () => {
  expect(openRows('leak', [0, 0, 1, 2, 0, 0, 0, 0])).toEqual([2, 3]);
  expect(openRows('leak', [0, 0, 1, 0, 0, 0, 0, 0], [2, 3])).toEqual([3]);
  expect(openRows('leak', [0, 0, 0, 0, 0, 0, 0, 3])).toEqual([3]);
});

it('holds relabelled copies open, and closes a group of which one row is left', () => {
  expect(openRows('duplicate', [0, 1, 3, 3, 1, 2, 0, 2])).toEqual([7, 5]);
});

it('drops an outlier', () => {
  expect(accepted('outlier', [6]).drop).toEqual([6]);
});
