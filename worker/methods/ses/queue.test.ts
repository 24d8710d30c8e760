import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { blobs, npyOf, open } from '../../curation.fixture.ts';
import { queue } from '../queue/next-batch.ts';

const { rows, truth } = blobs({ count: 200 });
const ask = (curation, count, parameters) =>
  queue(curation.workspace, { method: 'ses', budget: { count }, parameters }, new Job());
const label = (curation, some) =>
  curation.edit({ edit: { relabel: [{ rows: [...some], label: 'seen', origin: 'curator' }] } });

test('the first batch is the unlabelled subset', async () => {
  const curation = await open({ 'x.npy': npyOf(rows) });
  const { kept } = await curation.select({ method: 'ses', budget: { count: 20 } });
  expect((await ask(curation, 20)).rows.toSorted()).toEqual(kept);
});

test("a labelled row blocks its copy, which is otherwise that row's equal", async () => {
  const curation = await open({ 'x.npy': npyOf([...rows, ...rows]) });
  const settings = { cutoff: 0, cap: 1000 };
  const first = (await ask(curation, 10, settings)).rows;
  label(curation, first);
  const second = (await ask(curation, 10, settings)).rows;
  expect(new Set([...first, ...second].map((row) => row % 200)).size).toBe(20);
});

test('labelled rows fill the cap of their cluster, and every row can still be had', async () => {
  const curation = await open({ 'x.npy': npyOf(rows) });
  label(curation, [...truth.keys()].filter((row) => truth[row] === 0).slice(0, 20));
  const { rows: batch } = await ask(curation, 12, { clusters: 8 });
  expect(batch.filter((row) => truth[row] === 0)).toHaveLength(0);
  expect(new Set((await ask(curation, 180)).rows).size).toBe(180);
});
