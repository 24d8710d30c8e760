import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { blobs, npyOf, open, writeFiles } from '../curation.fixture.ts';
import { Engine } from '../engine.ts';
import { encodeNpy } from '../formats/npy-write.ts';

const csv = (header, line, count = 30) =>
  [header, ...Array.from({ length: count }, (_, row) => line(row))].join('\n');
const preview = (files, options = {}) =>
  new Engine(writeFiles(files), { threads: 0 }).preview(options, new Job());
const rolesOf = async (files, options) =>
  (await preview(files, options)).columns.map(({ role }) => role);

test('ids, scores and copies of the label are not features', async () => {
  const table = csv('PassengerId,age,town,loss,Survived,alive', (row) =>
    [row, 20 + (row % 7), 'abc'[row % 3], row / 9, row % 2, row % 2 ? 'yes' : 'no'].join(),
  );
  expect(await rolesOf({ 'a.csv': table })).toEqual([
    'id',
    'features',
    'features',
    'score',
    'label',
    'ignore',
  ]);
});

test('without a telling name, the label is a class-like column at the end', async () => {
  const files = { 'a.csv': csv('p,q,kind', (row) => [row / 7, row / 3, row % 3].join()) };
  expect(await rolesOf(files)).toEqual(['features', 'features', 'label']);
  expect((await preview(files, { labelled: false })).classes).toEqual([]);
  expect(await rolesOf({ 'a.csv': csv('x,y', (row) => [row / 7, row / 3].join()) })).toEqual([
    'features',
    'features',
  ]);
});

test('vectors and labels dropped together are joined, in either order', async () => {
  const { rows, labels } = blobs({ count: 12, classes: 3 });
  const y = encodeNpy(BigInt64Array.from(labels, BigInt), [12]);
  const { summary } = await open({ 'y.npy': y, 'x.npy': npyOf(rows) });
  expect(summary).toMatchObject({ name: 'x.npy', label: 'y', dimensions: 8 });
  expect([...summary.labels]).toEqual(labels);
});

test('one-hot labels are classes, and classes sort by number', async () => {
  const { rows, labels } = blobs({ count: 24, width: 12, classes: 12 });
  const hot = labels.map((label) => Array.from({ length: 12 }, (_, at) => Number(at === label)));
  const { summary } = await open({ 'x.npy': npyOf(rows), 'labels.npy': npyOf(hot) });
  expect([...summary.labels]).toEqual(labels);
});

test('unequal lengths are an error that gives both counts', async () => {
  const files = { 'x.npy': npyOf(blobs({ count: 12 }).rows), 'y.txt': '0\n1\n0\n' };
  await expect(open(files)).rejects.toThrow('y.txt has 3 rows, but x.npy has 12');
});

test('a wrong column name lists the right ones', async () => {
  const options = { roles: [{ column: 'kind', role: 'label' }] };
  await expect(open({ 'a.csv': 'p,q\n1,2\n' }, options)).rejects.toThrow(
    /a.csv: there is no column "kind".*p, q/,
  );
});

test('roles that cannot work are a problem in the preview, which can still be changed', async () => {
  const files = { 'a.csv': csv('p,q', (row) => [row / 7, row / 3].join(), 60) };
  const { problem, columns } = await preview(files, {
    task: 'classification',
    roles: [{ column: 'p', role: 'label' }],
  });
  expect(problem).toMatch(/a.csv, column "p".*different fractions/);
  expect(columns).toHaveLength(2);
});

test('empty and NaN labels are unlabelled rows, which are counted and left out', async () => {
  const curation = await open({
    'a.csv': csv('p,label', (row) => `${row / 7},${['', 'NaN'][row] ?? row % 2}`),
  });
  expect(curation.summary.warnings).toEqual([expect.stringContaining('2 rows have no label')]);
  const { kept } = await curation.select({ method: 'hypercore', budget: { percent: 100 } });
  expect([kept[0], kept.length]).toEqual([2, 28]);
});

test.each([
  ['every third is missing', (row) => (row % 3 ? row % 2 : NaN)],
  ['only four are given', (row) => (row % 15_000 === 77 ? (row % 30_000) >> 10 : NaN)],
  ['the classes take turns', (row) => row % 2],
])('labels are found in a long file where %s', async (_name, labelOf) => {
  const lines = Array.from({ length: 60_000 }, (_, row) => `${row / 7},${row / 9},${labelOf(row)}`);
  const { summary } = await open({ 'long.csv': `a,b,y\n${lines.join('\n')}\n` });
  expect(summary.classes).toHaveLength(2);
});

test('a column that matches the only two labels is still a feature', async () => {
  const table = csv('a,b,label', (row) => `${row % 7}.5,${row % 5}.5,${['cat', 'dog'][row] ?? ''}`);
  expect(await rolesOf({ 'a.csv': table })).toEqual(['features', 'features', 'label']);
});
