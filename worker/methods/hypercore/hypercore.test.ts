import { expect, test } from 'vitest';
import { blobs, openRows } from '../../curation.fixture.ts';

const method = 'hypercore';
const { rows, labels, wrong } = blobs({ count: 2000, width: 32, noise: 0.2 });
const curation = await openRows(rows, labels);
const share = (kept, flipped) =>
  kept.filter((row) => wrong[row] === flipped).length / wrong.filter((is) => is === flipped).length;

test.each([{}, { steps: 160 }])(
  'with %j it drops flipped labels and keeps clean ones',
  async (parameters) => {
    const { kept } = await curation.select({ method, parameters });
    expect(share(kept, true)).toBeLessThanOrEqual(0.12);
    expect(share(kept, false)).toBeGreaterThanOrEqual(0.97);
  },
);

test('an over-trained network memorises the flips, and cross-fitting guards against it', async () => {
  const parameters = { steps: 1600, learningRate: 0.003 };
  const plain = await curation.select({ method, parameters });
  const crossed = await curation.select({
    method,
    parameters: { ...parameters, crossFit: 'always' },
  });
  expect(share(plain.kept, true)).toBeGreaterThan(0.8);
  expect(share(crossed.kept, true)).toBeLessThan(0.25);
});

test('small classes in many dimensions are cross-fitted unasked', async () => {
  const wide = blobs({ count: 400, width: 200, noise: 0.2 });
  const opened = await openRows(wide.rows, wide.labels);
  const flipsKept = async (parameters) =>
    (await opened.select({ method, parameters })).kept.filter((row) => wide.wrong[row]).length;
  expect(await flipsKept({})).toBeLessThan((await flipsKept({ crossFit: 'never' })) / 2);
});

test('large classes in many dimensions are not trained until the flips are memorised', async () => {
  const wide = blobs({ count: 6000, width: 256, apart: 12, noise: 0.4 });
  const opened = await openRows(wide.rows, wide.labels, { scaling: 'shared' });
  const flipsKept = async (parameters) =>
    (await opened.select({ method, parameters })).kept.filter((row) => wide.wrong[row]).length;
  const tenPasses = Math.round((10 * 1500) / 64);
  expect(await flipsKept({})).toBeLessThan(0.7 * (await flipsKept({ steps: tenPasses })));
});

test('a budget is met exactly, by the nearest rows of each class', async () => {
  const [{ values }] = (await curation.fit({ method })).scores;
  const kept = new Set((await curation.select({ method, budget: { count: 333 } })).kept);
  expect(kept.size).toBe(333);
  for (const label of [0, 1, 2, 3]) {
    const side = (isKept) =>
      values.filter((_, row) => labels[row] === label && kept.has(row) === isKept);
    expect(Math.max(...side(true))).toBeLessThanOrEqual(Math.min(...side(false)));
  }
});

test('a radius changes its own class and no other', async () => {
  const [{ values }] = (await curation.fit({ method })).scores;
  const before = await curation.select({ method });
  const after = await curation.select({ method, parameters: { radius: [['2', 0.5]] } });
  const expected = labels.flatMap((label, row) =>
    (label === 2 ? values[row] <= 0.5 : before.kept.includes(row)) ? [row] : [],
  );
  expect([...after.kept]).toEqual(expected);
  expect(after.kept.length).toBeLessThan(before.kept.length);
  expect(after.view.spheres[2].radius).toBe(0.5);
  await expect(curation.select({ method, parameters: { radius: [['cat', 1]] } })).rejects.toThrow(
    /"cat", which is not a class/,
  );
});

test('a class too small to cut is kept whole, with one warning', async () => {
  const small = await openRows(rows.slice(0, 203), [
    ...labels.slice(0, 200),
    'rare',
    'rare',
    'rare',
  ]);
  const { kept, warnings } = await small.select({ method });
  expect([...kept.slice(-3)]).toEqual([200, 201, 202]);
  expect(warnings).toEqual([expect.stringMatching(/Kept whole.*rare/)]);
});

test('says that its drops may be hard rows only where the classes overlap', async () => {
  const overlapping = blobs({ count: 600, apart: 1.5 });
  const { warnings } = await (
    await openRows(overlapping.rows, overlapping.labels)
  ).select({ method });
  expect(warnings).toEqual([expect.stringContaining('may be hard rather than mislabelled')]);
  expect((await curation.select({ method })).warnings).toEqual([]);
});
