import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { blobs, npyOf, open } from '../../curation.fixture.ts';

const { rows } = blobs({ count: 900 });
const openNew = (values = rows) => open({ 'x.npy': npyOf(values) });
const take = (curation, count, job) =>
  curation.select({ method: 'protras', budget: { count } }, job);
const choose = async (parameters) => (await openNew()).select({ method: 'protras', parameters });

test('a selection does not depend on the budgets asked before it', async () => {
  const [rising, falling] = [await openNew(), await openNew()];
  const selections = [];
  for (const count of [10, 200, 700]) selections.push(await take(rising, count));
  for (const count of [700, 200, 10]) expect(await take(falling, count)).toEqual(selections.pop());
});

test('a cancelled run leaves later ones unharmed', async () => {
  const curation = await openNew();
  await take(curation, 10);
  const job = new Job((_, fraction) => fraction > 0.3 && job.cancel());
  await expect(take(curation, 600, job)).rejects.toThrow(/cancel/i);
  expect(await take(curation, 600)).toEqual(await take(await openNew(), 600));
});

test.each([1, 2, 3, 7, 10])('%i of ten rows with two values weigh ten in all', async (count) => {
  const curation = await openNew(Array.from({ length: 10 }, (_, row) => [row < 7 ? 1 : 2, 5]));
  const { kept, weights, warnings } = await take(curation, count);
  expect(new Set(kept).size).toBe(count);
  expect(Math.min(...weights)).toBeGreaterThanOrEqual(1);
  expect(weights.reduce((sum, weight) => sum + weight)).toBe(10);
  expect(warnings).toEqual(count > 2 ? [expect.stringContaining('only 2 distinct rows')] : []);
});

test('a relative tolerance is a share of the first cost', async () => {
  const { kept, diagnostics, warnings } = await choose({ epsilon: 0.25, relative: true });
  const { x, y } = diagnostics[0].series[0];
  expect(x.at(-1)).toBe(kept.length);
  expect(y.at(-1)).toBeLessThan(0.25 * y[0]);
  expect(y.at(-2)).toBeGreaterThanOrEqual(0.25 * y[0]);
  expect(warnings).toEqual([]);
});

test('stopping at the limit is warned of', async () => {
  const { kept, warnings } = await choose({ limit: 50 });
  expect(kept).toHaveLength(50);
  expect(warnings).toEqual([expect.stringContaining('Stopped at the limit of 50 rows')]);
});

test('by cosine, rows of one direction are copies', async () => {
  const curation = await openNew([1, 2, 4, -1, -2, -4].map((length) => [length, 0]));
  const { weights } = await curation.select({
    method: 'protras',
    parameters: { metric: 'cosine' },
  });
  expect([...weights]).toEqual([3, 3]);
});
