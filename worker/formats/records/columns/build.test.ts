import { expect, test } from 'vitest';
import { parseJson } from '../json/parser.ts';
import { PNG } from '../records.fixture.ts';
import { Bytes, Time } from '../value.ts';
import { buildColumns } from './build.ts';

async function columnsOf(values, settings = {}) {
  const { columns } = await buildColumns({ file: 'f', ...settings }, async (sink) => {
    values.forEach((value, row) => sink.field('x').add(row, value));
    return values.length;
  });
  return columns.map((column) => ({ ...column, values: [...column.values] }));
}

const columnOf = async (values, settings?) => (await columnsOf(values, settings))[0];
const parsed = (value) => parseJson(JSON.stringify(value));
const record = (fields) => new Map(Object.entries(fields));

test.each([
  ['numbers', [1, null, 0.1], 'number', undefined, [1, NaN, 0.1]],
  ['nothing', [null, ''], 'number', undefined, [NaN, NaN]],
  ['booleans', [true, null, false], 'text', 'boolean', ['true', null, 'false']],
  ['strings with NaN', ['a', NaN, ''], 'text', undefined, ['a', null, null]],
  ['typed digits', ['1', '2'], 'text', undefined, ['1', '2']],
  ['times', [new Time('2020-01-02'), null], 'text', 'time', ['2020-01-02', null]],
  ['long integers', [7, 2n ** 60n], 'text', 'integer', ['7', '1152921504606846976']],
  ['numbers, some quoted', [1, '2.5', 'n/a'], 'number', undefined, [1, 2.5, NaN]],
  ['mixed types', [1, 'cat', true, [1, 2]], 'text', undefined, ['1', 'cat', 'true', '[1,2]']],
  ['lists of words', [['a'], []], 'text', 'json', ['["a"]', '[]']],
  [
    'ragged lists',
    [[0.1], [1, 2], [2 ** 30 + 1, 2, 3]],
    'text',
    'json',
    ['[0.1]', '[1,2]', '[1073741825,2,3]'],
  ],
  ['UTF-8 bytes', [new Bytes(Buffer.from('é')), null], 'text', undefined, ['é', null]],
  [
    'other bytes',
    [new Bytes(Buffer.of(255)), new Bytes(Buffer.from('a'))],
    'text',
    'bytes',
    ['/w==', 'YQ=='],
  ],
])('%s', async (_, values, kind, spells, expected) => {
  const column = await columnOf(values);
  expect([column.kind, column.spells, column.values]).toEqual([kind, spells, expected]);
});

test('a word among numbers is a stray', async () => {
  const column = await columnOf([1, 2, 'oops', 4]);
  expect([column.values, column.strays]).toEqual([[1, 2, NaN, 4], new Map([[2, 'oops']])]);
});

test('quoted numbers are numbers in an untyped format, unless they are codes or ambiguous', async () => {
  const valuesFrom = async (cells) => (await columnOf(cells, { untyped: true })).values;
  expect(await valuesFrom(['1', '2.5'])).toEqual([1, 2.5]);
  expect(await valuesFrom(['007', '12'])).toEqual(['007', '12']);
  expect(await valuesFrom(['1,234', '5'])).toEqual(['1,234', '5']);
});

test('missing and odd vectors keep their rows, also when the odd one comes first', async () => {
  const rows = [[9], [1, 2], null, [null], [], [3, null], 'oops', [5, '6.5'], [7, 8]];
  const { shape, values, faults } = await columnOf(rows);
  const gap = [NaN, NaN];
  expect(shape).toEqual([2]);
  expect(values).toEqual([gap, 1, 2, gap, gap, gap, 3, NaN, gap, 5, 6.5, 7, 8].flat());
  expect([...faults]).toEqual([
    [0, 'has 1 value, not 2'],
    [3, 'holds no numbers'],
    [6, 'is not a list of numbers'],
  ]);
});

test('nested lists keep their shape', async () => {
  const rows = JSON.parse('[[[1,2],[3,4]], [[5,6],[7,8]], [[1,2]]]');
  const { shape, width, values, faults } = await columnOf(rows);
  expect([shape, width, values.slice(3, 9)]).toEqual([[2, 2], 4, [4, 5, 6, 7, 8, NaN]]);
  expect(faults.get(2)).toBe('has shape 1 × 2, not 2 × 2');
});

test('token ids that are mostly cut to one length are still not vectors', async () => {
  const rows = Array.from({ length: 20 }, (_, row) => Array(Math.min(8, row + 1)).fill(row));
  const { spells, values } = await columnOf(rows);
  expect([spells, values[1]]).toEqual(['json', '[1,1]']);
});

test('records become dotted columns, down to five parts', async () => {
  const columns = await columnsOf([null, parsed({ n: 1, a: { b: { c: { d: { e: 2 } } } } })]);
  expect(columns).toEqual([
    { kind: 'number', name: 'x.n', path: ['x', 'n'], values: [NaN, 1] },
    {
      kind: 'text',
      name: 'x.a.b.c.d',
      path: [...'xabcd'],
      spells: 'json',
      values: [null, '{"e":2}'],
    },
  ]);
});

test('records whose keys keep changing stay JSON', async () => {
  const rows = Array.from({ length: 200 }, (_, row) => record({ [`w${row}`]: row }));
  const columns = await columnsOf(rows);
  expect(columns.map(({ spells, values }) => [spells, values[199]])).toEqual([
    ['json', '{"w199":199}'],
  ]);
});

test('pictures come from bytes, records and data URIs', async () => {
  const uri = `data:image/png;base64,${PNG.toString('base64')}`;
  for (const cell of [new Bytes(PNG), record({ bytes: new Bytes(PNG), path: null }), uri]) {
    const column = await columnOf([null, cell]);
    expect([column.kind, column.name, await column.read(1)]).toEqual(['image', 'x', PNG]);
    await expect(column.read(0)).rejects.toThrow('holds no picture');
  }
});

test('picture records give their paths, and without bytes only those', async () => {
  const stored = await columnOf([record({ bytes: new Bytes(PNG), path: 'a\\b.png' })]);
  expect([stored.kind, stored.values]).toEqual(['image', ['a/b.png']]);
  expect(await columnsOf([record({ bytes: null, path: 'c.png' })])).toEqual([
    { kind: 'text', name: 'x', values: ['c.png'] },
  ]);
});

test('pictures beyond what is held in memory read back, each with its own stamp', async () => {
  const pictures = [1, 2, 3, 4].map((fill) => Buffer.concat([PNG, Buffer.alloc(6e6, fill)]));
  const column = await columnOf(pictures.map((picture) => new Bytes(picture)));
  for (const row of [3, 0, 2]) expect(pictures[row].equals(await column.read(row))).toBe(true);
  expect(new Set(await Promise.all([0, 1, 2, 3].map(column.stamp))).size).toBe(4);
});
