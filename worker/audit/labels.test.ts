import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { Random } from '../compute/random.ts';
import { blobs, openRows } from '../curation.fixture.ts';
import { auditLabels } from './labels.ts';

const auditOf = (curation) => auditLabels(curation.workspace, {}, new Job());

test('ranks the wrong labels with their true class, and honours the edits', async () => {
  const { rows, labels, truth, wrong } = blobs({ count: 240, noise: 0.2 });
  const curation = await openRows([[NaN, ...rows[0].slice(1)], ...rows], [0, ...labels]);
  const { issues, noiseRate, confusions, wrong: chances } = await auditOf(curation);
  const planted = wrong.filter(Boolean).length;
  const right = issues.filter(
    ({ row, suggested }) => wrong[row - 1] && suggested === truth[row - 1],
  );
  expect((2 * right.length) / (planted + issues.length)).toBeGreaterThan(0.95);
  expect(issues).toEqual(issues.toSorted((a, b) => b.score - a.score));
  expect(issues.every(({ score, probability }) => probability <= score)).toBe(true);
  expect(noiseRate).toBeCloseTo(planted / 240, 1);
  expect(confusions.reduce((sum, { count }) => sum + count, 0)).toBe(issues.length);
  expect(chances[0]).toBeNaN();

  const [kept, relabelled, dropped] = issues.map(({ row }) => row);
  const stillWrong = [0, 1, 2, 3].find(
    (c) => ![truth, labels].some((of) => of[relabelled - 1] === c),
  );
  const relabel = [{ rows: [relabelled], label: String(stillWrong), origin: 'curator' }];
  curation.edit({ edit: { keep: [kept], relabel, drop: [dropped] } });
  const after = await auditOf(curation);
  expect([kept, relabelled, dropped].map((row) => after.wrong[row])).toEqual([0, 0, NaN]);
  expect(after.issues.length).toBeGreaterThan(0.8 * issues.length);
});

test('finds the few wrong labels of a small, nearly clean set', async () => {
  const { rows, labels } = blobs({ count: 200 });
  const moved = [11, 90, 157];
  const given = labels.map((label, row) => (moved.includes(row) ? (label + 1) % 4 : label));
  const { issues } = await auditOf(await openRows(rows, given));
  expect(new Set(issues.map(({ row }) => row))).toEqual(new Set(moved));
});

test('checks a rare class that is never the likeliest, and leaves a tiny one alone', async () => {
  const random = new Random(2);
  const labels = Array.from({ length: 600 }, (_, row) => (row < 2 ? 2 : Number(row % 10 === 0)));
  const rows = labels.map((label) => [random.normal() + 1.2 * label, random.normal()]);
  const { issues, noiseRate, wrong, warnings } = await auditOf(await openRows(rows, labels));
  expect(noiseRate).toBeTypeOf('number');
  expect(issues.length).toBeLessThan(18);
  expect(wrong[0]).toBeNaN();
  expect(warnings).toEqual([expect.stringMatching(/1 class has fewer than 5 rows.*: 2\./)]);
});

test('abstains where classes overlap, says how far, and names the remedy', async () => {
  const { rows, labels } = blobs({ count: 1200, width: 40, classes: 6, apart: 1.6 });
  const found = await auditOf(await openRows(rows, labels));
  expect(found).toMatchObject({ evidence: 'none', issues: [], noiseRate: null });
  const { balancedAccuracy, chance, classes } = found.predictability;
  // The best possible accuracy is 0.62.
  expect(balancedAccuracy).toBeGreaterThan(0.52);
  expect(balancedAccuracy).toBeLessThan(0.65);
  expect(chance).toBe(1 / 6);
  expect(classes.map(({ cause }) => cause)).toEqual(Array(6).fill('hard'));
  expect(found.warnings).toEqual([expect.stringMatching(/too poorly.*embeddings.*probabilities/)]);
});

test('tells two classes that overlap from one that is mislabelled', async () => {
  const { rows, truth } = blobs({ count: 1200, classes: 6 });
  rows.forEach((row, at) => truth[at] === 1 && ([row[0], row[1]] = [row[0] + 6, row[1] - 5.4]));
  const labels = truth.map((label, row) => (label === 2 && row % 24 === 2 ? 3 : label));
  const { issues, predictability } = await auditOf(await openRows(rows, labels));
  const causes = predictability.classes.toSorted((a, b) => a.label - b.label);
  expect(causes.map(({ cause }) => cause)).toEqual([
    'hard',
    'hard',
    null,
    'mislabelled',
    null,
    null,
  ]);
  const right = issues.filter(({ row }) => labels[row] !== truth[row]).length;
  expect(right).toBeGreaterThanOrEqual(48);
  expect(issues.length - right).toBeLessThan(12);
});

test('finds the wrong labels among 50 rows', async () => {
  const { rows, truth } = blobs({ count: 50, width: 12, classes: 2 });
  const moved = [3, 20, 41];
  const labels = truth.map((label, row) => (moved.includes(row) ? 1 - label : label));
  const { issues } = await auditOf(await openRows(rows, labels));
  expect(new Set(issues.map(({ row }) => row))).toEqual(new Set(moved));
});

const { rows, labels } = blobs({ count: 120 });
test.each([
  ['only one class', rows, labels.map(() => 0)],
  ['at least 40 labelled rows', rows.slice(0, 12), labels.slice(0, 12)],
  ['no better than chance', rows, new Random(5).shuffle([...labels])],
])('says why labels were not checked: %s', async (reason, rows, labels) => {
  const found = await auditOf(await openRows(rows, labels));
  expect(found).toMatchObject({ issues: [], noiseRate: null });
  expect(found.warnings).toEqual([expect.stringContaining(reason)]);
});
