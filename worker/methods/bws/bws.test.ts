import { expect, test } from 'vitest';
import { blobs, npyOf, open } from '../../curation.fixture.ts';

const { rows, labels } = blobs({ count: 200, classes: 2 });
const table = labels.map((label, row) => `${label},${row + 0.5},${row < 150 ? 0.5 : 1.5}`);
const curation = await open({
  'x.npy': npyOf(rows),
  'more.csv': `label,mine,flat\n${table.join('\n')}`,
});
const select = (parameters) => curation.select({ method: 'bws', budget: { count: 4 }, parameters });

test("the curator's own column ranks the rows, either way round", async () => {
  expect([...(await select({ score: 'mine', start: 0 })).kept]).toEqual([196, 197, 198, 199]);
  expect([...(await select({ score: 'mine', start: 100 })).kept]).toEqual([0, 1, 2, 3]);
  expect([...(await select({ score: 'mine', start: 10, harder: 'lower' })).kept]).toEqual([
    20, 21, 22, 23,
  ]);
});

test('tied scores are warned of, and do not fall in file order', async () => {
  const { kept, warnings } = await select({ score: 'flat', start: 25 });
  expect(warnings).toEqual([expect.stringContaining('75% of the rows share one value')]);
  expect(Math.max(...kept) - Math.min(...kept)).toBeGreaterThan(10);
});

test('an unknown score is refused with the ones there are', async () => {
  await expect(select({ score: 'loss' })).rejects.toThrow(/el2n, forgetting, aum, .*, mine, flat/);
});

test('with more classes than the extractor has units, it says that it did without', async () => {
  const many = blobs({ count: 390, classes: 130 });
  const crowded = await open({
    'x.npy': npyOf(many.rows),
    'more.csv': `label,score\n${many.labels.map((label, row) => `c${label},${row}.5`).join('\n')}`,
  });
  const run = { method: 'bws', budget: { count: 130 }, parameters: { score: 'score', step: 50 } };
  const [usual, without] = [
    await crowded.select(run),
    await crowded.select({ ...run, parameters: { ...run.parameters, extractor: false } }),
  ];
  expect(usual.explanation).toMatch(/up to 128 classes/);
  expect([usual.view, without.explanation]).toEqual([without.view, undefined]);
});
