import { expect, test } from 'vitest';
import { npyOf, open } from '../curation.fixture.ts';

const warningsOf = async (files) => (await open(files, { labelled: false })).summary.warnings;

test('constant columns are named, but not one whose gaps say something', async () => {
  const files = { 'a.csv': 'p,one,site,gappy\n0.5,1,x,1\n1.5,1,x,\n2.5,1,x,1\n' };
  expect(await warningsOf(files)).toContainEqual(expect.stringMatching(/no effect: one, site\.$/));
});

test('vectors get a warning only when all are the same', async () => {
  expect(
    await warningsOf({
      'x.npy': npyOf([
        [1, 2, 3],
        [1, 2, 4],
      ]),
    }),
  ).toEqual([]);
  expect(
    await warningsOf({
      'x.npy': npyOf([
        [1, 2, 3],
        [1, 2, 3],
      ]),
    }),
  ).toEqual([expect.stringContaining('Every row has the same features')]);
});
