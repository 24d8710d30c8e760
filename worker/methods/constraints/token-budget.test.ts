import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLimit } from '../../../protocol/methods/limits.ts';
import { blobs, openRows } from '../../curation.fixture.ts';
import { openRecords, records, tally } from './constraints.fixture.ts';

const all = records();
const curation = await openRecords(all);
const tokensOf = (rows) => [...rows].reduce((sum, row) => sum + all[row].text.split(' ').length, 0);
const total = tokensOf(all.keys());
const select = (method, tokens, more) => curation.select({ method, budget: { tokens }, ...more });

test('pins count, and limits hold, at any budget', async () => {
  const limits = [parseLimit('min', 'region:3'), parseLimit('max', 'source:50%')];
  const holds = async (method, budget, pinned) => {
    const { kept, tokens } = await select(method, budget, {
      limits,
      pins: { in: pinned, out: [9] },
    });
    expect([tokens, tokens <= budget]).toEqual([tokensOf(kept), true]);
    expect(tokens).toBeGreaterThan(budget - 120);
    expect([...kept]).toEqual(expect.arrayContaining(pinned));
    expect(kept).not.toContain(9);
    expect(Math.min(...Object.values(tally(all, kept, 'region')))).toBeGreaterThanOrEqual(3);
    expect(tally(all, kept, 'source')).toEqual({ web: kept.length / 2, books: kept.length / 2 });
  };
  const methods = fc.constantFrom('random', 'longest', 'kmeans', 'ccs', 'protras');
  const [budgets, pins] = [fc.integer({ min: 1100, max: 3000 }), fc.subarray([0, 1, 2, 3, 4])];
  await fc.assert(fc.asyncProperty(methods, budgets, pins, holds), { seed: 1, numRuns: 20 });
});

test('a row that is too long does not stop shorter ones, and says why it is left out', async () => {
  const run = { method: 'longest', budget: { tokens: 30 } };
  const long = all.findIndex((_, row) => tokensOf([row]) > 30);
  expect((await curation.select(run)).tokens).toBeGreaterThanOrEqual(28);
  expect((await curation.reasons({ run, rows: [long] }))[0].text).toBe(
    `has ${tokensOf([long])} tokens, more than the whole budget`,
  );
});

test('a budget that cannot be met says why', async () => {
  await expect(select('random', total + 1)).rejects.toThrow(/can use hold only \d/);
  await expect(select('random', 2)).rejects.toThrow(/the shortest row has 3/);
  await expect(select('random', 5, { pins: { in: [0, 1], out: [] } })).rejects.toThrow(
    `the 2 rows pinned in hold ${tokensOf([0, 1])}`,
  );
  await expect(select('random', 99, { limits: [parseLimit('min', 'region:9')] })).rejects.toThrow(
    /the 36 rows that the limits call for hold/,
  );
  const { rows, labels } = blobs({ count: 20 });
  await expect(
    (await openRows(rows, labels)).select({ method: 'random', budget: { tokens: 9 } }),
  ).rejects.toThrow(/needs text, and the dataset has none/);
});

test('maximums that leave the budget unfilled get a warning', async () => {
  const { kept, warnings } = await select('random', 3000, {
    limits: [parseLimit('max', 'source:5')],
  });
  expect(kept).toHaveLength(10);
  expect(warnings).toEqual([expect.stringMatching(/^Only \d+ of the 3,000 tokens/)]);
});
