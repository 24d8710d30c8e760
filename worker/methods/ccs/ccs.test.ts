import { expect, test } from 'vitest';
import { blobs, open, openRows } from '../../curation.fixture.ts';
import { openUnlabelled } from '../greedy/greedy.fixture.ts';

const method = 'ccs';
const losses = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 4.5, 8.5, 9, 100];
const table = `x,y,loss\n${losses.map((loss, row) => `${row / 4},${row % 3}.5,${loss}`).join('\n')}\n`;
const scored = await open({ 'a.csv': table }, { roles: [{ column: 'loss', role: 'score' }] });
const keptBy = async (count, parameters) => [
  ...(
    await scored.select({ method, budget: { count }, parameters: { score: 'loss', ...parameters } })
  ).kept,
];

test('after the cut-off, bins of equal width share the budget, small ones first', async () => {
  // Without row 9, the bins hold 6, 1 and 2 rows, and give 2, 1 and 2.
  const kept = await keptBy(5, { cutoff: 10, bins: 3 });
  expect(kept.slice(2)).toEqual([6, 7, 8]);
});

test('the cut-off takes the end that is said to be hard', async () => {
  expect(await keptBy(3, { cutoff: 70 })).toEqual([0, 1, 2]);
  expect(await keptBy(3, { cutoff: 70, harder: 'lower' })).toEqual([7, 8, 9]);
});

test('the default cut-off drops wrong labels, which fill the hard bins without it', async () => {
  const { rows, labels, wrong } = blobs({ noise: 0.1 });
  const curation = await openRows(rows, labels);
  const flipped = async (parameters) => {
    const { kept } = await curation.select({ method, budget: { count: 40 }, parameters });
    return kept.filter((row) => wrong[row]).length;
  };
  expect(await flipped({})).toBe(0);
  expect(await flipped({ cutoff: 0, bins: 5 })).toBeGreaterThan(8);
});

test.each(['ccs', 'd2'])('%s still cuts off wrong labels at a large budget', async (id) => {
  const { rows, labels, wrong } = blobs({ noise: 0.2 });
  const curation = await openRows(rows, labels);
  const flipped = async (parameters) => {
    const { kept } = await curation.select({ method: id, budget: { percent: 50 }, parameters });
    return kept.filter((row) => wrong[row]).length;
  };
  expect(await flipped({})).toBeLessThan(5);
  expect(await flipped({ cutoff: 0 })).toBeGreaterThan(50);
});

test('without labels it goes by the distance from a centre, but refuses an unknown score', async () => {
  const curation = await openUnlabelled(blobs().rows);
  const run = { method, budget: { count: 40 } };
  expect((await curation.select(run)).explanation).toMatch(/No hard rows.*Distance from centre/);
  await expect(curation.select({ ...run, parameters: { score: 'los' } })).rejects.toThrow(
    /no score/,
  );
});
