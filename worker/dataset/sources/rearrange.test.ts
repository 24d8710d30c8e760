import { expect, test } from 'vitest';
import { tableOf, writeFiles } from '../../curation.fixture.ts';

test.each([
  ['1 0:5 2:6', '1 1:7', [5, 0, 6, 0, 7, 0]],
  ['1 1:5 2:6', '1 0:7', [0, 5, 6, 7, 0, 0]],
  ['1 1:5', '1 2:7', [5, 0, 0, 7]],
])('libsvm files that belong together count alike: %s, and %s', async (train, test, values) => {
  const { sources } = await tableOf(writeFiles({ 'train.svm': train, 'test.svm': test }));
  expect([...sources.columns.find(({ kind }) => kind === 'vector').values]).toEqual(values);
});
