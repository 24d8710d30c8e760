import { expect, test } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';
import { CellBuilder } from './cell-builder.ts';
import { TextBuilder } from './text-builder.ts';

const rows = (count: number, line: (row: number) => string): string =>
  Array.from({ length: count }, (_, row) => `${line(row)}\n`).join('');
const eight = (row: number, gap: string): string => new Array(8).fill(row + 0.5).join(gap);

test('vectors stop being held as text, and outgrow a low guess', () => {
  const builder = new CellBuilder(1);
  for (let row = 0; row < 300; row++) builder.push(`[${row}.5, 1]`);
  expect(builder.content).not.toBeInstanceOf(TextBuilder);
  expect([...builder.finish('v').values].slice(-2)).toEqual([299.5, 1]);
});

test.each<[string, string, (row: number) => string]>([
  ['JSON', 'id,v\n', (row) => `${row},"[${eight(row, ', ')}]"`],
  ['numpy over lines', 'id,v\n', (row) => `${row},"[${eight(row, '\n ')}]"`],
  ['numpy without quotes or header', '', (row) => `cat,[${eight(row, ' ')}]`],
  ['JSON without quotes between semicolons', 'id;v\n', (row) => `${row};[${eight(row, ',')}]`],
  ['a bare run', 'id,v\n', (row) => `${row},${eight(row, ' ')}`],
  ['a bare run after a tab', '', (row) => `w${row}\t${eight(row, ',')}`],
  ['a lone column', 'v\n', (row) => `"[${eight(row, ', ')}]"`],
  ['a lone numpy column', 'v\n', (row) => `[${eight(row, ' ')}]`],
  ['lone tuples without a header', '', (row) => `(${eight(row, ', ')})`],
])('reads %s', async (_, header, line) => {
  for (const count of [3, 250]) {
    const table = await read('a.csv', header + rows(count, line));
    const values = new Float32Array(8 * count).map((_, at) => (at >> 3) + 0.5);
    expect(table).toMatchObject({ rowCount: count, warnings: [] });
    expect(table.columns.at(-1)).toMatchObject({ kind: 'vector', shape: [8], values });
  }
});

test('vectors are found below a long run of empty cells', async () => {
  const text = rows(600, (row) => (row < 300 ? `${row},` : `${row},"[${row}.5, 1]"`));
  const { v } = valuesOf(await read('a.csv', `id,v\n${text}`));
  expect(v.slice(598, 602)).toEqual([NaN, NaN, 300.5, 1]);
});

test('a column that only starts as vectors keeps all its text', async () => {
  const text = rows(400, (row) => (row < 120 ? `${row},"[1, 2]"` : `${row},word`));
  const { v } = valuesOf(await read('a.csv', `id,v\n${text}`));
  expect([v.length, v[0], v[399]]).toEqual([400, '[1, 2]', 'word']);
});
