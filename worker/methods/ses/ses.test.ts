import { expect, test } from 'vitest';
import { blobs, npyOf, open, openRows } from '../../curation.fixture.ts';

const { rows, labels, wrong } = blobs({ count: 400, noise: 0.1 });
const labelled = await openRows(rows, labels);
const unlabelled = await open({ 'x.npy': npyOf(rows) });
const select = (curation, count, parameters = {}) =>
  curation.select({ method: 'ses', budget: { count }, parameters });

test.each([1, 4, 280, 399, 400])('a budget of %i is met, with labels or without', async (count) => {
  for (const curation of [labelled, unlabelled]) {
    const { kept } = await select(curation, count);
    expect([kept.length, new Set(kept).size]).toEqual([count, count]);
  }
});

test('the cut-off keeps wrong labels out, and the cap keeps classes even', async () => {
  const { kept } = await select(labelled, 40, { cap: 1 });
  expect(kept.filter((row) => wrong[row])).toHaveLength(0);
  for (const label of [0, 1, 2, 3])
    expect(kept.filter((row) => labels[row] === label)).toHaveLength(10);
  const uncut = await select(labelled, 40, { cutoff: 0 });
  expect(uncut.kept.filter((row) => wrong[row]).length).toBeGreaterThan(8);
});

test('a row and its copy are not both kept', async () => {
  const twice = await open({ 'x.npy': npyOf([...rows, ...rows]) });
  const { kept } = await select(twice, 160);
  expect(new Set(kept.map((row) => row % 400)).size).toBe(160);
});

test("the curator's own column serves as difficulty, and an emptied class is warned of", async () => {
  const table = rows.map((_, row) => `${row < 100 ? 'first' : 'rest'},${row + 0.5}`);
  const curation = await open({ 'x.npy': npyOf(rows), 'y.csv': `label,mine\n${table.join('\n')}` });
  const parameters = { score: 'mine', cutoff: 50 };
  expect(Math.max(...(await select(curation, 20, parameters)).kept)).toBeLessThan(200);
  const { kept, warnings } = await select(curation, 20, { ...parameters, harder: 'lower' });
  expect(Math.min(...kept)).toBeGreaterThanOrEqual(200);
  expect(warnings).toEqual([
    expect.stringContaining('bars every row of: first'),
    'Under half of their proportional share: first (0 of 5).',
  ]);
});

test('without labels, clusters give the difficulty and a score from training is refused', async () => {
  const { scores } = await unlabelled.fit({ method: 'ses' });
  expect(scores.map(({ name }) => name)).toContain('Distance to cluster centre');
  await expect(select(unlabelled, 9, { score: 'aum' })).rejects.toThrow(/needs labels/);
});

test.each([
  ['one row', [[1, 2]]],
  [
    'two opposite rows',
    [
      [1, 2],
      [3, 1],
    ],
  ],
  ['identical rows', Array(20).fill([1, 2])],
])('%s without labels give finite scores and charts', async (_, few) => {
  const curation = await open({ 'x.npy': npyOf(few) });
  const { kept, diagnostics } = await select(curation, 1, { height: 2 });
  const { scores } = await curation.fit({ method: 'ses' });
  expect(kept).toHaveLength(1);
  expect(scores.every(({ values }) => values.every(Number.isFinite))).toBe(true);
  expect(JSON.stringify(diagnostics)).not.toContain('null');
});
