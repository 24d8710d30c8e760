import { expect, test } from 'vitest';
import { npyOf, open } from '../curation.fixture.ts';

const rowsFrom = (start) =>
  Array.from({ length: 50 }, (_, row) => [Math.sin(row), start + 40 * row]);
const warningsOf = async (files) => (await open(files, { labelled: false })).summary.warnings;

test('Unix times inside a vector get a warning, but smaller numbers and a table do not', async () => {
  expect(await warningsOf({ 'x.npy': npyOf(rowsFrom(1.7e9)) })).toEqual([
    expect.stringContaining('Value 1 of the vectors stays close to 1700000000'),
  ]);
  expect(await warningsOf({ 'x.npy': npyOf(rowsFrom(1e5)) })).toEqual([]);
  expect(await warningsOf({ 'x.csv': `p,q\n${rowsFrom(1.7e9).join('\n')}` })).toEqual([]);
});
