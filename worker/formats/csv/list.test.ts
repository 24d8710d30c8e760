import { expect, it } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';

const unnamed = (...values: unknown[]) => ({ 'column 1': values });

it.each([
  ['Ankle boot\nBag\n', undefined, unnamed('Ankle boot', 'Bag')],
  ['class 1\nclass 2\n', undefined, unnamed('class 1', 'class 2')],
  ['hen\ntench, Tinca\nshark, a, b\n', undefined, unnamed('hen', 'tench, Tinca', 'shark, a, b')],
  ['tench, Tinca\nhen, Gallus\n', 2, unnamed('tench, Tinca', 'hen, Gallus')],
  ['label\ntench, Tinca\nhen, Gallus\n', 2, { label: ['tench, Tinca', 'hen, Gallus'] }],
  ['label\n"a, b"\n""\nc\n', undefined, { label: ['a, b', null, 'c'] }],
  ['digit\n3\n1\n', undefined, { digit: [3, 1] }],
  ['# digit\n3.0e+00\n1.0e+00\n', 2, { digit: [3, 1] }],
  ['My pets\n\nlabel\ncat\ndog\n', 2, { label: ['cat', 'dog'] }],
  ['#fun\n#work\n', 2, unnamed('#fun', '#work')],
  ['price\n1,5\n2,25\n', undefined, { price: [1.5, 2.25] }],
  ['pet\ncat\ndog\n', 2, { pet: ['cat', 'dog'] }],
  ['pet\ncat\ndog\n', 3, unnamed('pet', 'cat', 'dog')],
  ['0\n3\n0\n', 2, { 0: [3, 0] }],
  ['0\n3\n0\n', 3, unnamed(0, 3, 0)],
  ['cat\n\ndog\n', 3, unnamed('cat', null, 'dog')],
  ['\ncat\ndog\n\n\n', 4, unnamed(null, 'cat', 'dog', null)],
  ['cat\ndog\n\n\n', 2, unnamed('cat', 'dog')],
  ['label\n\n1\n2\n', 3, { label: [NaN, 1, 2] }],
  ['cat\n\ndog\n\ncat\n', 3, unnamed('cat', 'dog', 'cat')],
  ['a\n"\nb\n', 3, unnamed('a', '"', 'b')],
])('reads %j beside %s rows', async (content, expectedRows, values) => {
  expect(valuesOf(await read('labels.txt', content, { expectedRows }))).toEqual(values);
});

it.each([
  ['label\ncat\ndog\n', 3, 2],
  ['cat\ndog\ncat\n', 2, 3],
  ['1\n2\n3\n', 2, 3],
])('does not shift %j to make it fit %i rows', async (content, expectedRows, rowCount) => {
  expect((await read('labels.txt', content, { expectedRows })).rowCount).toBe(rowCount);
});

it('says so when it skips a blank line or drops a doubtful header', async () => {
  const alone = await read('labels.txt', 'cat\n\ndog\n');
  expect(alone.warnings).toEqual([expect.stringContaining('skipped 1 blank line')]);
  const beside = await read('labels.txt', 'pet\ncat\ndog\n', { expectedRows: 2 });
  expect(beside.warnings).toEqual([expect.stringContaining('line 1 was read as a header')]);
});

it('reads a bare column of decimal commas when told the mark', async () => {
  expect(valuesOf(await read('y.csv', '1,5\n2,25\n', { decimal: ',' }))).toEqual(
    unnamed(1.5, 2.25),
  );
});
