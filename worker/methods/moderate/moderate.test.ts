import { expect, test } from 'vitest';
import { openRows } from '../../curation.fixture.ts';
import { onALine, openUnlabelled } from '../greedy/greedy.fixture.ts';

// They lie 9, 4, 1, 2 and 12 from their mean of 0, so the median distance is 4.
const spread = [-9, -4, -1, 2, 12];
const kept = async (curation, count) => [
  ...(await curation.select({ method: 'moderate', budget: { count } })).kept,
];

test('it keeps the rows nearest the median distance of their own class', async () => {
  const rows = onALine([...spread, ...spread.map((value) => 500 + 10 * value)]);
  const curation = await openRows(rows, [...'aaaaabbbbb']);
  expect(await kept(curation, 2)).toEqual([1, 6]);
  expect(await kept(curation, 6)).toEqual([1, 2, 3, 6, 7, 8]);
});

test('without labels, rows are measured from the centre of their cluster', async () => {
  const curation = await openUnlabelled(
    onALine([...spread, ...spread.map((value) => 500 + value)]),
  );
  expect(await kept(curation, 2)).toEqual([1, 6]);
});
