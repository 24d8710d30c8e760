import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { columnMoments } from '../compute/scaling.ts';
import { blobs, npyOf, work, writeFiles } from '../curation.fixture.ts';
import { createDataset } from '../dataset/dataset.ts';
import { readSources } from '../dataset/sources/sources.ts';
import { buildFeatures } from './features.ts';

async function featuresOf(files, options = { labelled: false }) {
  return buildFeatures(
    work(),
    createDataset(await readSources(writeFiles(files), options, new Job()), options),
  );
}

test('an unusable vector keeps its number and gets a reason', async () => {
  const { rows, excluded } = await featuresOf({
    'x.npy': npyOf([
      [1, 2],
      [NaN, NaN],
      [3, Infinity],
      [5, 6],
    ]),
  });
  expect([...rows]).toEqual([0, 3]);
  expect(excluded).toEqual([
    { row: 1, reason: 'x has no vector' },
    { row: 2, reason: 'value 1 of x is infinite' },
  ]);
});

test("a gap in a vector's columns or a stray word excludes the row", async () => {
  const lines = Array.from(
    { length: 30 },
    (_, row) => ({ 3: '1.5,', 5: 'oops,2' })[row] ?? `${row},${row / 4}`,
  );
  const { excluded } = await featuresOf({ 'a.csv': `e0,e1\n${lines.join('\n')}` });
  expect(excluded).toEqual([
    { row: 3, reason: 'e1 is missing' },
    { row: 5, reason: '"oops" in e0 is not a number' },
  ]);
});

test('a table with mixed types and gaps is encoded by type', async () => {
  const { matrix, excluded, warnings } = await featuresOf({
    'a.csv': 'age,mass,town\n1,10,a\n,30,b\n3,20,a\n8,40,b\n',
  });
  expect(excluded).toEqual([]);
  expect(warnings).toEqual([expect.stringMatching(/median in: age/)]);
  const variances = [...columnMoments(matrix).deviations].map((deviation) => deviation ** 2);
  expect(variances).toEqual([1, 1, 1, 0.5, 0.5].map((value) => expect.closeTo(value, 5)));
  expect(matrix.data[5]).toBe(matrix.data[10]);
});

test('an embedding keeps its shape, but columns in different units are evened out', async () => {
  const { rows } = blobs({ width: 40 });
  const spread = async (values, scaling) => {
    const { deviations } = columnMoments(
      (await featuresOf({ 'x.npy': npyOf(values) }, { scaling })).matrix,
    );
    return deviations[0] / deviations[39];
  };
  expect(await spread(rows)).toBeGreaterThan(2);
  expect(await spread(rows, 'columns')).toBeCloseTo(1);
  expect(await spread(rows.map(([first, ...rest]) => [1000 * first, ...rest]))).toBeCloseTo(1);
});

test('a category is the same in another case, width or Unicode form', async () => {
  const towns = (first) => ({
    'a.jsonl': [first, 'Köln', 'Bonn', 'Köln', 'Bonn', 'Bonn']
      .map((town) => JSON.stringify({ town }))
      .join('\n'),
  });
  const clean = await featuresOf(towns('Köln'));
  for (const spelling of ['KÖLN', ' Köln.', 'Ko\u0308ln', 'Ｋöln']) {
    expect((await featuresOf(towns(spelling))).matrix).toEqual(clean.matrix);
  }
});
