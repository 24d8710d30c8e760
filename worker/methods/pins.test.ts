import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blobs, openRows } from '../curation.fixture.ts';

const labels = Array.from({ length: 100 }, (_, row) => (row < 70 ? 'a' : row < 95 ? 'b' : 'c'));
const curation = await openRows(blobs({ count: 100 }).rows, labels);
const perClass = ({ kept }) =>
  ['a', 'b', 'c'].map((name) => kept.filter((row) => labels[row] === name).length);
const select = (method, count, more) => curation.select({ method, budget: { count }, ...more });

test.each(['random', 'bws', 'protras'])(
  '%s honours any pins, and still meets the budget',
  async (method) => {
    const states = fc.array(fc.constantFrom('in', 'out', 'free', 'free', 'free'), {
      minLength: 100,
      maxLength: 100,
    });
    const holds = async (state, pick) => {
      const [pinnedIn, out, free] = ['in', 'out', 'free'].map((each) =>
        [...state.keys()].filter((row) => state[row] === each),
      );
      const count = Math.max(1, pinnedIn.length + (pick % (free.length + 1)));
      const { kept, weights } = await select(method, count, { pins: { in: pinnedIn, out } });
      expect([kept.length, new Set(kept).size, weights?.length ?? count]).toEqual([
        count,
        count,
        count,
      ]);
      expect([...kept].filter((row) => state[row] !== 'free')).toEqual(pinnedIn);
    };
    await fc.assert(fc.asyncProperty(states, fc.nat(), holds), { numRuns: 20 });
  },
);

test('pins that cannot be met say so', async () => {
  await expect(select('random', 2, { pins: { in: [1, 2, 3], out: [] } })).rejects.toThrow(
    /2 rows cannot be met with 3 pinned in/,
  );
  await expect(select('random', 2, { pins: { in: [1], out: [1] } })).rejects.toThrow(
    /both in and out/,
  );
  expect((await select('random', 2, { pins: { in: [500], out: [] } })).warnings).toEqual([
    expect.stringContaining('500'),
  ]);
});

test.each(['random', 'hypercore', 'el2n'])(
  '%s shares a budget proportionally, equally or as typed',
  async (method) => {
    expect(perClass(await select(method, 40))).toEqual([28, 10, 2]);
    expect(perClass(await select(method, 41, { parameters: { balance: 'balanced' } }))).toEqual([
      18, 18, 5,
    ]);
    expect(perClass(await select(method, 40, { parameters: { quota: [['a', 10]] } }))).toEqual([
      10, 25, 5,
    ]);
    await expect(select(method, 40, { parameters: { quota: [['a', 50]] } })).rejects.toThrow(
      /add up to 50 rows/,
    );
  },
);
