import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLimit } from '../../../protocol/methods/limits.ts';
import { NO_METHOD } from '../../../protocol/steps/steps.ts';
import { Random } from '../../compute/random.ts';
import { openRecords, records, tally } from './constraints.fixture.ts';

const all = records();
const curation = await openRecords(all);
const limitsOf = (texts) => texts.map((text) => parseLimit(...text.split(' ')));
const select = (method, count, texts, more = {}) =>
  curation.select({ method, budget: count && { count }, limits: limitsOf(texts), ...more });
const sizes = tally(all, all.keys(), 'region');

test("each slice keeps the method's favourites, and a limit that holds changes nothing", async () => {
  const { kept } = await select('longest', 40, ['balance region']);
  const { values } = (await curation.fit({ method: 'longest' })).scores[0];
  for (const region of Object.keys(sizes)) {
    const own = [...all.keys()].filter((row) => all[row].region === region);
    const [inside, outside] = [true, false].map((is) =>
      own.filter((row) => kept.includes(row) === is).map((row) => values[row]),
    );
    expect(inside).toHaveLength(10);
    expect(Math.min(...inside)).toBeGreaterThanOrEqual(Math.max(...outside));
  }
  const loose = await select('bws', 40, ['max source:90%']);
  expect(loose.kept).toEqual((await select('bws', 40, [])).kept);
  expect(loose.explanation).toContain('changed nothing');
});

test('an empty cell is a value, and a measurement is cut at its deciles', async () => {
  const { kept } = await select('random', 40, ['max region=:1']);
  expect(tally(all, kept, 'region')['']).toBe(1);
  const priced = await select('longest', 50, ['balance price']);
  const rising = all.map(({ price }) => price).sort((a, b) => a - b);
  expect(priced.kept.filter((row) => all[row].price >= rising[270])).toHaveLength(5);
  expect(priced.explanation).toContain('ranges');
});

test('without a budget, a maximum removes rows, a minimum adds them, and a balance levels', async () => {
  const books = tally(all, all.keys(), 'source').books;
  const capped = await select(NO_METHOD, undefined, ['max source=web:50%']);
  expect(tally(all, capped.kept, 'source')).toEqual({ web: books, books });
  const level = await select(NO_METHOD, undefined, ['balance region']);
  expect(Object.values(tally(all, level.kept, 'region'))).toEqual(Array(4).fill(sizes.north));

  const few = { parameters: { limit: 20 } };
  const [own, raised] = [
    await select('protras', undefined, [], few),
    await select('protras', undefined, ['min region=north:9'], few),
  ];
  expect([...raised.kept]).toEqual(expect.arrayContaining([...own.kept]));
  expect(tally(all, raised.kept, 'region').north).toBe(9);
  expect(raised.weights.reduce((sum, weight) => sum + weight)).toBe(all.length);
});

test.each([
  [20, ['min region:10'], /at least 10 rows of each region takes 40 rows, but only 20 can be/],
  [50, ['max source:20'], /allows only 40 of the 50 rows/],
  [50, ['min region:9', 'max region=east:5'], /region "east": .* needs 9, and .* allows 5/],
  [50, ['min colour:5'], /no column "colour".*region/],
  [50, ['min region=west:5'], /no row has the region "west". The values are: north/],
  [undefined, ['max source:10%'], /No way was found to keep any row with at most 10%/],
])('a budget of %s with %s is refused', async (count, limits, message) => {
  await expect(select(count ? 'random' : NO_METHOD, count, limits)).rejects.toThrow(message);
});

test('what the rows or the pins rule out gets one warning', async () => {
  expect((await select('random', 100, ['min region:20'])).warnings).toEqual([
    'The limit of at least 20 rows of each region is not met. The selection has 12 rows with region "north" (all that can be).',
  ]);
  const pins = { in: [0, 25, 50], out: [] };
  expect((await select('random', 30, ['max region=north:2'], { pins })).warnings).toEqual([
    expect.stringContaining('3 rows with region "north" (all pinned in)'),
  ]);
  const { kept, warnings } = await select('random', 100, ['balance region']);
  expect(Object.values(tally(all, kept, 'region')).sort()).toEqual([12, 29, 29, 30]);
  expect(warnings).toEqual([expect.stringContaining('12 rows with region "north"')]);
});

test('a maximum holds where a balance on another column has to give way', async () => {
  const nested = all.map((each) => ({ ...each, source: each.label === 'spam' ? 'web' : 'books' }));
  const run = { method: 'random', budget: { count: 60 } };
  const limits = limitsOf(['balance label', 'max source=web:10']);
  const { kept, warnings } = await (await openRecords(nested, 'price')).select({ ...run, limits });
  expect(tally(nested, kept, 'label')).toEqual({ spam: 10, ham: 50 });
  expect(warnings).toEqual([expect.stringContaining('because of the other limits')]);
});

test('a maximum on a column of ids holds together with a balance', async () => {
  const random = new Random(1);
  const table = records(6000).map((each) => ({
    ...each,
    user: `u${random.below(1200)}`,
    shop: `s${Math.floor(6 * random.next() ** 2)}`,
  }));
  const limits = limitsOf(['max user:1', 'balance shop']);
  const run = { method: 'random', budget: { count: 603 }, limits };
  const { kept } = await (await openRecords(table, 'price')).select(run);
  expect(Object.keys(tally(table, kept, 'user'))).toHaveLength(603);
  expect(Object.values(tally(table, kept, 'shop')).sort()).toEqual([100, 100, 100, 101, 101, 101]);
});

test('limits on three columns that some subset meets exactly are met', async () => {
  const value = fc.constantFrom('a', 'b', 'c', 'd');
  const row = fc.record({ x: value, y: value, z: value, planted: fc.boolean() });
  const holds = async (cells) => {
    const table = cells.map((cell, at) => ({ ...all[at], ...cell }));
    const planted = [...table.keys()].filter((at) => table[at].planted);
    fc.pre(planted.length > 0);
    const limits = ['x', 'y', 'z'].flatMap((column) =>
      Object.entries(tally(table, planted, column)).map(([name, count]) => ({
        ...{ kind: 'min', column, value: name, size: { count } },
      })),
    );
    const run = { method: 'random', budget: { count: planted.length }, limits };
    const { kept } = await (await openRecords(table, 'price')).select(run);
    for (const column of ['x', 'y', 'z'])
      expect(tally(table, kept, column)).toEqual(tally(table, planted, column));
  };
  const tables = fc.array(row, { minLength: 12, maxLength: 120, size: 'max' });
  await fc.assert(fc.asyncProperty(tables, holds), { seed: 1, numRuns: 25 });
});
