import { expect, test } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';

const plain = '__label__thé un "café, noir\n__label__bike spokes\nno label yet\n';

test.each([
  ['as it is', plain],
  [
    'with Windows line ends, in UTF-16',
    Buffer.from(`\ufeff${plain.replaceAll('\n', '\r\n')}`, 'utf16le'),
  ],
  ['with tabs', plain.replace(/(__label__\S+) /g, '$1\t')],
  ['with a comma after the label', plain.replace(/(__label__\S+) /g, '$1 , ')],
  ['with the label last', plain.replace(/(__label__\S+) (.*)/g, '$2 $1')],
])('labels are parted from the text %s', async (_name, content) => {
  expect(valuesOf(await read('a.train', content))).toEqual({
    label: ['thé', 'bike', null],
    text: ['un "café, noir', 'spokes', 'no label yet'],
  });
});

test('several labels are joined in one order', async () => {
  const table = await read('a.txt', '__label__b __label__a x\n__label__a __label__b y\n');
  expect(valuesOf(table).label).toEqual(['a,b', 'a,b']);
  expect(table.columns[0].delimiter).toBe(',');
});

test('a table whose classes have the prefix is still a table', async () => {
  const table = await read('a.tsv', 'id\ttext\tlabel\n1\ta b\t__label__x\n2\tc d\t__label__y\n');
  expect(Object.keys(valuesOf(table))).toEqual(['id', 'text', 'label']);
});

test('the first line may lack its label', async () => {
  const table = await read('a.txt', 'not yet\n__label__a x\n__label__b y\n');
  expect(valuesOf(table).label).toEqual([null, 'a', 'b']);
});
