import { describe, expect, test } from 'vitest';
import { parseLimit } from '../../../protocol/methods/limits.ts';
import { listMethods } from '../registry.ts';
import { openRecords, records, tally } from './constraints.fixture.ts';

const all = records();
const curation = await openRecords(all);
const tokensOf = (rows) => [...rows].reduce((sum, row) => sum + all[row].text.split(' ').length, 0);
const pins = { in: [1, 2, 3], out: [0, 4] };
const limits = ['min region:10', 'max source=web:50%', 'balance label'].map((text) =>
  parseLimit(...text.split(' ')),
);

describe.each(listMethods().map(({ id }) => id))('%s', (method) => {
  test('meets several limits, with pins', async () => {
    const run = { method, budget: { count: 60 }, limits, pins };
    const { kept, weights, warnings } = await curation.select(run);
    expect([kept.length, new Set(kept).size, weights?.length ?? 60]).toEqual([60, 60, 60]);
    expect([...kept].filter((row) => row < 5)).toEqual(pins.in);
    const regions = Object.values(tally(all, kept, 'region'));
    expect(regions.filter((count) => count >= 10)).toHaveLength(4);
    expect(tally(all, kept, 'source').web).toBeLessThanOrEqual(30);
    expect(tally(all, kept, 'label')).toEqual({ spam: 30, ham: 30 });
    expect(warnings.join()).not.toMatch(/limit of/);
  });

  test('fills a budget in tokens', async () => {
    for (const most of [400, 2500, tokensOf(all.keys())]) {
      const { kept, tokens, explanation } = await curation.select({
        method,
        budget: { tokens: most },
      });
      expect(tokens).toBe(tokensOf(kept));
      expect(tokens).toBeLessThanOrEqual(most);
      expect(tokens).toBeGreaterThanOrEqual(0.97 * most);
      expect(explanation).toContain('an estimate');
    }
  });

  test('gives each dropped row a reason of its own, and names only kept rows', async () => {
    for (const more of [{}, { limits, pins }]) {
      const run = { method, budget: { count: 60 }, ...more };
      const { kept } = await curation.select(run);
      const reasons = await curation.reasons({ run, rows: [...all.keys()] });
      const given = reasons.flatMap((reason) => reason?.text ?? []);
      expect(given).toHaveLength(240);
      expect(given.filter((text) => /not among the|undefined|NaN|ranks 0/.test(text))).toEqual([]);
      const named = given.flatMap((text) => /\brow (\d+)/.exec(text)?.[1] ?? []).map(Number);
      expect(named.filter((row) => !kept.includes(row))).toEqual([]);
    }
  });
});
