import { expect, test } from 'vitest';
import { blobs, npyOf, open, writeFiles } from '../../curation.fixture.ts';

test.each([
  ['photos.npy', 'truth.txt', 'held.npy', 'photos-test.txt'],
  ['photos-0.npy', 'truth.txt', 'held.npy', 'photos-test.txt'],
  ['x.npy', 'photos.txt', 'photos-test.npy', 'truth.txt'],
])('%s and %s take the test split %s and %s', async (features, given, held, truth) => {
  const { rows, labels } = blobs({ count: 60 });
  const [labelsFile, testFile, testLabelsFile] = writeFiles({
    [given]: labels
      .slice(0, 40)
      .map((label) => `class${label}\n`)
      .join(''),
    [held]: npyOf(rows.slice(40)),
    [truth]: labels
      .slice(40)
      .map((label) => `class${label}\n`)
      .join(''),
  });
  const options = { labelsFile, testFiles: [testFile], testLabelsFile };
  const { summary } = await open({ [features]: npyOf(rows.slice(0, 40)) }, options);
  expect([...summary.labels]).toEqual(labels);
  expect([summary.splits.test, summary.dimensions]).toEqual([20, 8]);
});
