import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blobs, open, openRows } from '../curation.fixture.ts';
import { listMethods } from './registry.ts';

const ids = listMethods().map(({ id }) => id);

/** Few values, so that rows repeat and columns are constant; NaN makes a row unusable. */
const awkwardRow = fc.record({
  values: fc.array(fc.constantFrom(0, 0, 0, 1, 2.5), { minLength: 3, maxLength: 3 }),
  label: fc.constantFrom('a', 'a', 'b', 'c', 'd'),
  usable: fc.constantFrom(true, true, true, false),
});
const twoRows = ['a', 'b'].map((label) => ({ values: [0, 0, 0], label, usable: true }));

test.each(ids)('%s gives exactly k distinct usable rows, the same for a seed', async (method) => {
  const holds = async (more, pick, seed) => {
    const all = [...more, ...twoRows];
    const usable = all.flatMap((each, row) => (each.usable ? [row] : []));
    const run = { method, budget: { count: 1 + (pick % usable.length) }, seed };
    const select = async () => {
      const rows = all.map((each) => (each.usable ? each.values : [NaN, 0, 0]));
      return [
        ...(
          await (
            await openRows(
              rows,
              all.map(({ label }) => label),
            )
          ).select(run)
        ).kept,
      ];
    };
    const kept = await select();
    expect(new Set(kept).size).toBe(run.budget.count);
    expect(kept).toHaveLength(run.budget.count);
    expect(usable).toEqual(expect.arrayContaining(kept));
    expect(await select()).toEqual(kept);
  };
  const identical = Array(30).fill(twoRows[0]);
  await fc.assert(
    fc.asyncProperty(
      fc.array(awkwardRow, { maxLength: 30, size: 'max' }),
      fc.nat(),
      fc.nat(99),
      holds,
    ),
    {
      numRuns: 12,
      examples: [
        [[], 0, 0],
        [[], 1, 0],
        [identical, 20, 0],
      ],
    },
  );
});

test('random keeps the class proportions, and follows the seed', async () => {
  const labels = Array.from({ length: 100 }, (_, row) => (row < 80 ? 'a' : 'b'));
  const curation = await openRows(blobs({ count: 100 }).rows, labels);
  const draw = async (seed) =>
    (await curation.select({ method: 'random', budget: { percent: 10 }, seed })).kept;
  expect((await draw(1)).filter((row) => row >= 80)).toHaveLength(2);
  expect(await draw(1)).not.toEqual(await draw(2));
});

test('a method that the dataset cannot serve says why', async () => {
  const curation = await open({ 'a.csv': 'a,b,label\n1.5,2,x\n2.5,3,x\n' });
  const reasons = Object.fromEntries(
    curation.summary.methods.map((each) => [each.id, each.unavailable]),
  );
  expect(reasons).toMatchObject({ random: null, bws: expect.stringContaining('two classes') });
  await expect(curation.select({ method: 'hypercore' })).rejects.toThrow(
    /a.csv: HyperCore cannot run/,
  );
});
