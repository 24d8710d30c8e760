import { expect, test } from 'vitest';
import { blobs } from '../../curation.fixture.ts';
import { openUnlabelled, squared, sum } from './greedy.fixture.ts';

const { rows, truth } = blobs({ count: 7400, width: 4 });
const curation = await openUnlabelled(rows);
const select = (method, count, from = curation) => from.select({ method, budget: { count } });

test('a budget beyond the fitted order extends it, whichever is asked first', async () => {
  const [small, large] = [await select('kcenter', 1800), await select('kcenter', 5000)];
  expect(new Set([...large.kept, ...small.kept]).size).toBe(5000);
  expect(large.warnings).toEqual([]);
  const fresh = await openUnlabelled(rows);
  expect((await select('kcenter', 5000, fresh)).kept).toEqual(large.kept);
  expect((await select('kcenter', 1800, fresh)).kept).toEqual(small.kept);
}, 60_000);

test.each(['facility-location', 'herding', 'kmeans'])(
  '%s in regions warns, and still reaches every cluster and every row',
  async (method) => {
    const { kept, warnings } = await select(method, 400);
    expect(warnings).toEqual([expect.stringContaining('approximate')]);
    for (const blob of [0, 1, 2, 3])
      expect(kept.filter((row) => truth[row] === blob).length).toBeGreaterThan(80);
    expect((await select(method, 1)).kept).toHaveLength(1);
    expect(new Set((await select(method, 7400)).kept).size).toBe(7400);
  },
  60_000,
);

test('the curve gives the loss of the subset at that budget', async () => {
  const few = rows.slice(0, 100);
  const { kept, diagnostics } = await select('facility-location', 5, await openUnlabelled(few));
  const [{ x, y }] = diagnostics[0].series;
  const gaps = few.map((row) => Math.min(...[...kept].map((pick) => squared(row, few[pick]))));
  // The features are rescaled on opening, so only ratios compare.
  const central = Math.min(...few.map((pick) => sum(few.map((row) => squared(row, pick)))));
  expect(y[x.indexOf(5)] / y[0]).toBeCloseTo(sum(gaps) / central, 4);
});
