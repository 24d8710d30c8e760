import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { writeFiles } from '../curation.fixture.ts';
import { createDataset, sourceLabels } from './dataset.ts';
import { readSources } from './sources/sources.ts';

const csv = (labels) => `x,label\n${labels.map((label, row) => `${row / 7},${label}\n`).join('')}`;

async function datasetOf(train, test) {
  const files = { 'train.csv': csv(train), ...(test && { 'test.csv': csv(test) }) };
  return createDataset(await readSources(writeFiles(files), {}, new Job()), {});
}

const namesOf = ({ classNames, ofRow }) => Array.from(ofRow, (label) => classNames[label] ?? null);

test.each([
  ['a hidden test split', [0, 1, 0], [-1, -1], ['0', '1', '0', null, null]],
  ['a hidden test split of named classes', ['a', 'b'], [-1], ['a', 'b', null]],
  ['a hidden test split alone', [-1, -1], undefined, [null, null]],
  ['semi-supervised data', [0, -1, 1, 2], undefined, ['0', null, '1', '2']],
])('-1 is no label in %s', async (_name, train, test, names) => {
  const dataset = await datasetOf(train, test);
  expect(namesOf(dataset.labels)).toEqual(names);
  expect(sourceLabels(dataset)).toEqual(dataset.labels);
  expect(dataset.warnings).toContainEqual(expect.stringContaining('-1 is taken to mean'));
});

test.each([
  ['two signs', [-1, 1, 1], [-1, -1]],
  ['sentiment', [-1, 0, 1], undefined],
  ['a wider scale', [-2, -1, 0, 1, 2], undefined],
  ['anomalies that only the test split has', [1, 1], [-1, 1]],
])('-1 is a class among %s', async (_name, train, test) => {
  expect((await datasetOf(train, test)).labels.classNames).toContain('-1');
});

test('NA among codes is a class, and an empty cell is not', async () => {
  const { labels, warnings } = await datasetOf(['NA', 'EU', '', 'APAC', 'NA']);
  expect(namesOf(labels)).toEqual(['NA', 'EU', null, 'APAC', 'NA']);
  expect(warnings).toEqual([]);
});

test.each([
  ['NA', 'cat', 'dog'],
  ['NA', 'M', 'F'],
  ['NA', 'YES', 'NO'],
  ['N/A', 'EU', 'US'],
])('%s beside %s and %s is no label, and a warning says so', async (word, ...classes) => {
  const { labels, warnings } = await datasetOf([...classes, word], classes);
  expect(namesOf(labels)).toEqual([...classes, null, ...classes]);
  expect(warnings).toContainEqual(expect.stringContaining(`"${word}" is taken to mean`));
});
