import { expect, test } from 'vitest';
import { blobs, openRows } from '../../curation.fixture.ts';
import { openTwoRules } from './two-rules.fixture.ts';

const run = { method: 'pds', budget: { count: 100 }, parameters: { noise: 0.1 } };
const following = (kept, rule) => kept.filter((row) => row % 2 === rule).length;

test.each([0, 1])(
  'it keeps the rows that agree with a validation split under rule %i',
  async (rule) => {
    const { kept, warnings, diagnostics } = await (await openTwoRules(rule)).select(run);
    expect(following(kept, rule)).toBeGreaterThan(85);
    expect(warnings).toEqual([]);
    const [own, random] = diagnostics.find((each) => each.type === 'curve').series;
    expect(own.y.at(-1)).toBeLessThan(random.y.at(-1) / 2);
  },
);

test('target rows come before the validation split, and are never kept', async () => {
  const targetRows = Array.from({ length: 30 }, (_, at) => 2 * at + 1);
  const { kept } = await (
    await openTwoRules(0)
  ).select({ ...run, parameters: { noise: 0.1, targetRows } });
  expect(following(kept, 1)).toBeGreaterThan(80);
  expect(kept.filter((row) => targetRows.includes(row))).toHaveLength(0);
});

test('with no target it warns and scores every row, and smaller budgets nest', async () => {
  const { rows, labels } = blobs();
  const curation = await openRows(rows, labels);
  const { scores, warnings } = await curation.fit(run);
  expect(warnings).toEqual([expect.stringContaining('stood in')]);
  expect(scores[0].values.every((score) => Math.abs(score) > 0)).toBe(true);
  const smaller = await curation.select({ ...run, budget: { count: 40 } });
  expect([...(await curation.select(run)).kept]).toEqual(expect.arrayContaining([...smaller.kept]));
});

test('it warns when the checkpoints disagree, as they do on labels that say nothing', async () => {
  const { warnings } = await (await openTwoRules()).fit(run);
  expect(warnings).toContainEqual(expect.stringContaining('do not agree'));
});
