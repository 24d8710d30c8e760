import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { blobs, openRows } from '../../curation.fixture.ts';
import { openUnlabelled } from '../greedy/greedy.fixture.ts';
import { passMessages } from './messages.ts';

// Rows 0 and 1 are a pair, and so are 2 and 3. Their worths are 1.4, 1.3, 0.7 and 0.5.
const half = Math.sqrt(Math.LN2);
const pairs = {
  graph: { size: 1, rows: Int32Array.of(1, 0, 3, 2), distances: new Float32Array(4).fill(half) },
  hardness: Float32Array.of(1, 0.8, 0.6, 0.2),
  rows: Int32Array.of(0, 1, 2, 3),
  quota: 4,
  neighbours: 5,
};
const order = (changes) => [...passMessages({ ...pairs, ...changes }, { job: new Job() })];

test('a kept row holds its neighbour back, and less so as gamma grows', () => {
  // Rows 1 and 3 fall to -0.1 and -0.2, and then hardly at all.
  expect(order({ gamma: 0 })).toEqual([0, 2, 1, 3]);
  expect(order({ gamma: 20 })).toEqual([0, 1, 2, 3]);
});

test('a hard neighbour lifts a row, unless it is not a candidate', () => {
  const changes = { hardness: Float32Array.of(0.8, 0.8, 1, 0), gamma: 0, quota: 1 };
  expect(order(changes)).toEqual([0]);
  expect(order({ ...changes, rows: Int32Array.of(0, 2, 3) })).toEqual([2]);
});

test('it keeps hard rows, but not the wrong labels that the cut-off takes', async () => {
  const { rows, labels, wrong } = blobs({ noise: 0.1 });
  const curation = await openRows(rows, labels);
  const run = { method: 'd2', budget: { count: 40 } };
  expect((await curation.select(run)).kept.filter((row) => wrong[row])).toHaveLength(0);

  const [{ values: errors }] = (await curation.fit(run)).scores;
  const median = errors.toSorted()[200];
  const { kept } = await curation.select({ ...run, parameters: { cutoff: 0 } });
  expect(kept.filter((row) => errors[row] > median).length).toBeGreaterThan(30);
});

test('without labels it keeps one row of each bunch of copies', async () => {
  const { rows } = blobs({ count: 20 });
  const curation = await openUnlabelled(rows.flatMap((row) => Array(6).fill(row)));
  const { kept } = await curation.select({ method: 'd2', budget: { count: 20 } });
  expect([...kept].map((row) => Math.floor(row / 6))).toEqual([...rows.keys()]);
});
