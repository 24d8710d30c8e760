import { expect, test } from 'vitest';
import type { Table, TextColumn } from './table.ts';
import { withVectorCells } from './vector-text.ts';

function converted(values: (string | null)[], more: Partial<TextColumn> = {}): Table {
  const columns: TextColumn[] = [{ kind: 'text', name: 'v', values, ...more }];
  return withVectorCells({
    file: 'a',
    rowCount: values.length,
    columns,
    named: true,
    warnings: [],
  });
}

test('bad cells are all NaN, with their reasons, and shift nothing', () => {
  const cells = ['[0.5, 1]', null, '[1, 2, 3]', 'oops', '[2, 3]', '[4, 5]'];
  expect(converted(cells, { path: ['a', 'v'] }).columns[0]).toEqual({
    kind: 'vector',
    name: 'v',
    path: ['a', 'v'],
    shape: [2],
    width: 2,
    values: Float32Array.of(0.5, 1, NaN, NaN, NaN, NaN, NaN, NaN, 2, 3, 4, 5),
    faults: new Map([
      [1, 'is empty'],
      [2, 'has 3 values, not 2'],
      [3, 'is not a list of numbers'],
    ]),
  });
});

test('prose, label lists, long ids and JSON columns stay text', () => {
  const labelLists = Array.from({ length: 30 }, (_, row) => (row % 3 ? '[1, 2]' : '[1]'));
  const tables = [
    converted(['a', 'b', '[1, 2]']),
    converted(labelLists),
    converted(['[123456789, 987654321]']),
    converted(['[0.5, 1]'], { spells: 'json' }),
    converted([null]),
  ];
  expect(tables.map(({ columns }) => columns[0].kind)).toEqual(new Array(5).fill('text'));
});

test('print-outs that were cut short get advice, once', () => {
  const { warnings } = withVectorCells(converted(['[0.1 0.2 ... 0.9]', '[0.3 0.4 ... 0.5]']));
  expect(warnings).toEqual([expect.stringMatching(/"v" cannot be used.*tolist\(\)/)]);
});
