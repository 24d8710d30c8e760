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
