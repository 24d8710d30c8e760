import { expect, test } from 'vitest';
import { blobs, openRows } from '../../curation.fixture.ts';
import { onALine, picksOf, plainGreedy, squared, sum } from '../greedy/greedy.fixture.ts';
import { facilityGreedy } from './lazy-greedy.ts';

test('each pick saves the most squared distance', async () => {
  // From 4 the squared distances are 16, 9, 4, 0 and 196. Row 1 saves 15 + 9 + 3 of them.
  const { points, priorities, losses } = await picksOf(facilityGreedy, onALine([0, 1, 2, 4, 18]));
  expect(points).toEqual([3, 4, 1, 0, 2]);
  expect(priorities.slice(1)).toEqual([196, 27, 1, 1]);
  expect(losses).toEqual([225, 29, 2, 1, 0].map((total) => Math.fround(total / 5)));
});

test.each([0, 10_000])('it matches plain greedy on rows offset by %d', async (offset) => {
  const rows = blobs({ count: 280, width: 4 }).rows.map((row) =>
    row.map((value) => Math.fround(value + offset)),
  );
  const expected = plainGreedy(rows, 12, (row, picked) =>
    sum(rows.map((each) => Math.min(...[row, ...picked].map((pick) => squared(each, pick))))),
  );
  expect((await picksOf(facilityGreedy, rows)).points.slice(0, 12)).toEqual(expected);
});

test('it keeps no copy of a row while another row is left', async () => {
  const { points } = await picksOf(facilityGreedy, onALine([0, 0, 0, 0, 5, 5, 5, 6]));
  expect(points.slice(0, 3).sort()).toEqual([0, 4, 7]);
});

test('class budgets are honoured', async () => {
  const { rows, labels } = blobs();
  const { kept } = await (
    await openRows(rows, labels)
  ).select({
    method: 'facility-location',
    budget: { count: 40 },
    parameters: { quota: [['1', 25]] },
  });
  const counts = [0, 1, 2, 3].map((label) => kept.filter((row) => labels[row] === label).length);
  expect(counts).toEqual([5, 25, 5, 5]);
});
