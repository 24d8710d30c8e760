import { expect, test, vi } from 'vitest';
import { Job } from '../compute/job.ts';
import { blobs, open } from '../curation.fixture.ts';
import { labelCounts, learningCurve } from './learning-curve.ts';

const { rows, labels } = blobs({ count: 120, width: 4 });
const range = (start, end) => Array.from({ length: end - start }, (_, at) => start + at);

/** The rows from 80 on are a labelled test split, or else do not exist. */
async function loop({ given = 0, tested = true } = {}) {
  const lines = rows
    .slice(0, tested ? 120 : 80)
    .map((own, row) => [
      ...own,
      row < given || row >= 80 ? `c${labels[row]}` : '',
      row < 80 ? 'train' : 'test',
    ]);
  const text = ['a,b,c,d,label,split', ...lines].join('\n');
  const curation = await open({ 'a.csv': text });
  const label = (some, classOf = (row) => labels[row]) => {
    const relabel = some.map((row) => ({
      rows: [row],
      label: `c${classOf(row)}`,
      origin: 'curator',
    }));
    curation.edit({ edit: { relabel } });
  };
  return { curation, label, curve: () => learningCurve(curation.workspace, 0, new Job()) };
}

test('there are at most eleven counts, and a later call adds none below an earlier one', () => {
  expect(labelCounts(0, 23)).toEqual([10, 15, 20, 23]);
  expect(labelCounts(500, 0)).toEqual([500]);
  for (let added = 20; added < 3000; added += 7) {
    const [before, after] = [labelCounts(12, added - 7), labelCounts(12, added)];
    expect(after.length).toBeLessThanOrEqual(11);
    expect(before).toEqual(expect.arrayContaining(after.filter((count) => count <= added + 5)));
  }
});

test("follows the order of labelling after the source's labels, and trains only new points", async () => {
  const { curation, label, curve } = await loop({ given: 2 });
  const ofTwoClasses = range(4, 80).filter((row) => labels[row] < 2);
  label(ofTwoClasses.slice(-10));
  label(range(2, 7));
  const first = await curve();
  expect(first.points.map((point) => point.labels)).toEqual([12, 17]);
  expect(first.points[0].accuracy).toBeLessThanOrEqual(0.5);
  expect(first.points[1].accuracy).toBeGreaterThan(0.9);
  expect(first.basis).toContain('40 labelled rows of your test split');

  const run = vi.spyOn(curation.workspace.services.compute, 'run');
  label(range(7, 10));
  expect((await curve()).points.slice(0, 2)).toEqual(first.points);
  expect(run).toHaveBeenCalledOnce();
  curation.edit({ edit: { drop: [0] } });
  expect((await curve()).points.at(-1).labels).toBe(19);
});

test('without a split, a label is judged by a model that never saw it', async () => {
  const [right, arbitrary] = [await loop({ tested: false }), await loop({ tested: false })];
  right.label(range(0, 16));
  arbitrary.label(range(0, 16), (row) => row >> 2);
  const { points, basis } = await right.curve();
  expect(points.at(-1).accuracy).toBeGreaterThan(0.9);
  expect(basis).toContain('reads low');
  expect((await arbitrary.curve()).points.at(-1).accuracy).toBeLessThan(0.3);
});

test('too few labels, or one class, gives no points and says what is needed', async () => {
  const { label, curve } = await loop();
  const none = { points: [], basis: expect.stringContaining('10 labels, in two classes') };
  label(range(0, 9));
  expect(await curve()).toEqual(none);
  label(range(0, 20), () => 0);
  expect(await curve()).toEqual(none);
});
