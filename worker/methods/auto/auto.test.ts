import { beforeAll, describe, expect, test } from 'vitest';
import { Cancelled } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { otherRows } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { blobs, npyOf, open, openRows } from '../../curation.fixture.ts';

const run = (count, parameters) => ({ method: 'auto', budget: { count }, parameters });
const countOf = (kept, labels, label) => kept.filter((row) => labels[row] === label).length;

describe('with a quarter of the labels wrong', () => {
  const { rows, labels, wrong } = blobs({ noise: 0.25 });
  let curation;
  beforeAll(async () => (curation = await openRows(rows, labels)));

  test('leaves the wrong labels out, and shows why', async () => {
    const { kept, explanation, diagnostics } = await curation.select(run(100));
    expect(kept.filter((row) => wrong[row]).length).toBeLessThan(3);
    expect(explanation).toMatch(/^\d+ labels look wrong and are left out\. Auto kept/);
    const curve = diagnostics.find(({ type }) => type === 'curve');
    expect(curve.series.map(({ name }) => name)).toContain('Random');
    const { scores } = await curation.fit({ method: 'auto' });
    expect(scores[0].name).toBe('Chance that the label is wrong');
  });

  test('doubts the very rows that the audit lists, until the curator vouches for one', async () => {
    const own = await openRows(rows.slice(0, 120), labels.slice(0, 120));
    const listed = async () => (await own.audit()).labels.issues.map(({ row }) => row);
    const leftOut = async (count) => otherRows((await own.select(run(120 - count))).kept, 120);
    const before = await listed();
    expect(before.length).toBeGreaterThan(20);
    expect(new Set(await leftOut(before.length))).toEqual(new Set(before));

    own.edit({ edit: { keep: [before[0]] } });
    expect(await listed()).toEqual(before.slice(1));
    expect(new Set(await leftOut(before.length - 1))).toEqual(new Set(before.slice(1)));
  });

  test('takes the strategy that is asked for, and claims no gain that it did not measure', async () => {
    const strategies = ['typical', 'mix', 'instructive'];
    const results = [];
    for (const strategy of strategies) results.push(await curation.select(run(60, { strategy })));
    expect(new Set(results.map(({ kept }) => kept.join())).size).toBe(3);
    const claims = results.filter(({ explanation }) => explanation.includes('Near this size'));
    const own = await curation.select(run(60));
    expect(claims.map(({ kept }) => kept)).toEqual([own.kept]);
  });

  test('meets every budget exactly', async () => {
    for (let count = 1; count <= rows.length; count++) {
      expect(new Set((await curation.select(run(count))).kept).size).toBe(count);
    }
  });

  test('proposes a size that holds no more than the right labels', async () => {
    const { kept, explanation } = await curation.select({ method: 'auto' });
    expect(kept.length).toBeGreaterThan(60);
    expect(kept.filter((row) => wrong[row]).length).toBeLessThan(6);
    expect(explanation).toContain('Auto proposes');
  });

  test('meets a typed class budget, even with doubted rows', async () => {
    const size = labels.filter((label) => label === 0).length;
    const { kept, explanation } = await curation.select(run(150, { quota: [['0', size]] }));
    expect(countOf(kept, labels, 0)).toBe(size);
    expect(explanation).toContain('this budget takes in');
  });
});

test('shares the budget in proportion, or equally', async () => {
  const { rows, truth } = blobs({ count: 200 });
  const labels = truth.map((label) => Number(label === 0));
  const curation = await openRows(rows, labels);
  expect(countOf((await curation.select(run(40))).kept, labels, 1)).toBe(10);
  expect(countOf((await curation.select(run(40, { balance: 'balanced' }))).kept, labels, 1)).toBe(
    20,
  );
});

test('gives a class whose labels went to another its true share', async () => {
  const { rows, truth } = blobs({ count: 800 });
  const labels = truth.map((label, row) => (label === 0 && row % 3 === 0 ? 1 : label));
  const { kept } = await (await openRows(rows, labels)).select(run(200));
  expect(countOf(kept, truth, 0)).toBeGreaterThan(46);
});

test('keeps half of its share for a class that the features cannot tell from the others', async () => {
  const { rows, truth } = blobs({ count: 300, classes: 3 });
  const labels = truth.map((label, row) => (row % 5 === 0 ? 3 : label));
  const curation = await openRows(rows, labels);
  for (const count of [20, 100, 240]) {
    expect(countOf((await curation.select(run(count))).kept, labels, 3)).toBeGreaterThanOrEqual(
      count / 10,
    );
  }
  expect(countOf((await curation.select(run(100, { quota: [['3', 0]] }))).kept, labels, 3)).toBe(0);
});

test('keeps rare positives that are never the likeliest class, and judges them by AUC', async () => {
  const random = new Random(2);
  const labels = Array.from({ length: 1500 }, (_, row) => Number(row % 40 === 0));
  const rows = labels.map((label) =>
    Array.from({ length: 12 }, (_, at) => random.normal() + (at < 4 ? 0.9 * label : 0)),
  );
  const curation = await openRows(rows, labels);
  const { kept, diagnostics } = await curation.select(run(400));
  expect(countOf(kept, labels, 1)).toBeGreaterThanOrEqual(9);
  expect(diagnostics[0].title).toMatch(/^AUC on/);
  expect(countOf((await curation.select({ method: 'auto' })).kept, labels, 1)).toBeGreaterThan(33);
});

test('covers every cluster when there are no labels', async () => {
  const { rows, truth } = blobs({ count: 3000, classes: 6 });
  const curation = await open({ 'x.npy': npyOf(rows) });
  const { kept } = await curation.select(run(6));
  expect(new Set(kept.map((row) => truth[row])).size).toBe(6);
  expect((await curation.select({ method: 'auto' })).kept).toHaveLength(1500);
});

test('survives repeated rows, a constant column and many classes of one row', async () => {
  const labels = Array.from({ length: 300 }, (_, row) => (row < 100 ? row + 2 : row % 2));
  const curation = await openRows(
    labels.map((label) => [7, label % 2, Number(label > 1)]),
    labels,
  );
  const { kept, explanation } = await curation.select(run(102));
  expect(new Set(kept.map((row) => labels[row])).size).toBe(102);
  expect(explanation).not.toContain('NaN');
});

test('stops when it is cancelled, and then gives what an undisturbed run gives', async () => {
  const { rows, labels } = blobs({ count: 120, noise: 0.1 });
  const curation = await openRows(rows, labels);
  const job = new Job((stage) => stage === 'Finding instructive rows' && job.cancel());
  await expect(curation.select(run(20), job)).rejects.toThrow(Cancelled);
  const fresh = await openRows(rows, labels);
  expect((await curation.select(run(20))).kept).toEqual((await fresh.select(run(20))).kept);
});
