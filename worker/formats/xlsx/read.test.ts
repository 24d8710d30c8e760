import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cancelled } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { damaged, expectTablesOrRefusal, sourceWith, zipOf } from '../arrays/arrays.fixture.ts';
import { read, valuesOf } from '../files.fixture.ts';
import type { ReadOptions, Table } from '../table.ts';
import { dated, partsOf, sheetOf, type TestCell } from './workbook.fixture.ts';
import { isXlsx } from './workbook.ts';

const rows: TestCell[][] = [
  ['size', 'label'],
  [1.234, 'cat'],
  [-2, ['t="s"', '<v>0</v>']],
];
const values = { size: [1.234, -2], label: ['cat', 'shared'] };
const parts = partsOf({ Data: sheetOf(rows, '<extLst><xm:f>A1:A2</xm:f></extLst>') });

function readSheet(xml: string, options?: Partial<ReadOptions>): Promise<Table> {
  return read('a.xlsx', zipOf(partsOf({ Data: xml })), options);
}

describe('readXlsx', () => {
  it.each([
    ['a.xlsx', zipOf(parts)],
    ['a.csv', zipOf(parts)],
    ['a.gz', gzipSync(zipOf(parts))],
  ])('reads %s as the same table in CSV is read', async (name, content) => {
    const table = await read(name, content);
    const csv = await read('b.csv', 'size,label\n1.234,cat\n-2,shared\n');
    expect(table.columns).toEqual(csv.columns);
    expect(table).toMatchObject({ file: name, part: 'Data', rowCount: 2, warnings: [] });
  });

  it('finds a table below a title, among blank columns', async () => {
    const shifted = rows.map(([a, b]) => [null, a, null, b]);
    const table = await readSheet(sheetOf([[], ['Survey'], [], ...shifted, [], []]));
    expect(valuesOf(table)).toEqual(values);
    expect(table.warnings).toEqual([expect.stringContaining('starts in row 4')]);
  });

  it('types cells by what they hold', async () => {
    const table = await readSheet(
      sheetOf([
        ['typed', 'code', 'ok', 'day', 'moment', 'sum'],
        ['1,5', '007', true, dated(45322), dated(45322), ['', '<f>1+2</f><v>3</v>']],
        [2.125, 1.5, false, null, dated(45322 + 1 / 3), ['t="e"', '<f>1/0</f><v>#DIV/0!</v>']],
        [' 3 ', '012', null, dated(36526), null, ['', '<f>A1</f><v></v>']],
      ]),
    );
    expect(table.columns).toEqual([
      {
        kind: 'number',
        name: 'typed',
        values: Float64Array.of(1.5, 2.125, 3),
        written: new Map([[0, '1,5']]),
      },
      { kind: 'text', name: 'code', values: ['007', '1.5', '012'] },
      { kind: 'text', name: 'ok', values: ['true', 'false', null], spells: 'boolean' },
      { kind: 'text', name: 'day', values: ['2024-01-31', null, '2000-01-01'], spells: 'time' },
      {
        kind: 'text',
        name: 'moment',
        values: ['2024-01-31T00:00:00', '2024-01-31T08:00:00', null],
        spells: 'time',
      },
      { kind: 'number', name: 'sum', values: Float64Array.of(3, NaN, NaN) },
    ]);
    expect(table.warnings).toEqual([
      expect.stringMatching(/errors.*1 cell, starting at F3/),
      expect.stringMatching(/no stored result.*1 cell, starting at F4/),
    ]);
  });

  it('gives a merged label to each of its rows', async () => {
    const xml = sheetOf([rows[0], [1, 'cat'], [2], [3]], '<mergeCell ref="B2:B3"/>');
    expect(valuesOf(await readSheet(xml)).label).toEqual(['cat', 'cat', null]);
  });

  it('keeps rows that may not be data, and says so', async () => {
    const sizes = [1, 2, 3].map((size) => ['a', size]);
    const table = await readSheet(
      sheetOf([['label', 'size'], [null, 'cm'], ...sizes, [], ['Total', 6]]),
    );
    expect(valuesOf(table).size).toEqual([NaN, 1, 2, 3, NaN, 6]);
    expect(table.warnings.join()).toMatch(/row 2 .*units.*row 6 is blank.*row 7 .*totals/);
  });

  it('lets the row count of another file settle a doubtful header', async () => {
    const xml = sheetOf([['cat'], ['dog'], ['owl']]);
    expect(valuesOf(await readSheet(xml, { expectedRows: 3 }))).toEqual({
      'column 1': ['cat', 'dog', 'owl'],
    });
    expect(valuesOf(await readSheet(xml, { header: true }))).toEqual({ cat: ['dog', 'owl'] });
  });

  it('passes over hidden, empty and cover sheets unless asked', async () => {
    const book = zipOf(
      partsOf({
        Hidden: sheetOf([rows[0], [9, 'old']]),
        Empty: sheetOf([]),
        Notes: sheetOf([['Read me'], ['Made in May']]),
        'R&amp;D': sheetOf(rows),
      }),
    );
    const table = await read('a.xlsx', book);
    expect(valuesOf(table)).toEqual(values);
    expect(table.warnings[0]).toContain('"R&D" was read, not "Hidden", "Empty", "Notes"');
    expect(valuesOf(await read('a.xlsx', book, { sheet: 'hidden' })).size).toEqual([9]);
    await expect(read('a.xlsx', book, { sheet: 'x' })).rejects.toThrow('no sheet "x", only "Hid');
  });

  it.each([
    ['<row r="999999999999"></row>', 'no valid address'],
    ['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', '1,048,576 rows and 16,384 columns'],
    ['<row r="1"><c r="B1" t="s"><v>5</v></c></row>', 'the cell in row 1, column 2'],
    ['', 'every sheet is empty'],
  ])('refuses %s', async (xml, message) => {
    await expect(readSheet(`<worksheet><sheetData>${xml}</sheetData></worksheet>`)).rejects.toThrow(
      message,
    );
  });

  it('leaves other zips alone', async () => {
    const document = zipOf({ '[Content_Types].xml': '<a/>', 'word/document.xml': '<a/>' });
    expect(await isXlsx(await sourceWith('a.docx', document))).toBe(false);
  });

  it('stops in the middle of a sheet when cancelled', async () => {
    const job = new Job((_, fraction) => fraction > 0 && job.cancel());
    const xml = sheetOf(Array.from({ length: 10_000 }, () => [1, 2, 3, 4]));
    await expect(readSheet(xml, { job })).rejects.toBeInstanceOf(Cancelled);
  });

  it('survives damage to the zip', () => expectTablesOrRefusal('a.xlsx', damaged(zipOf(parts))));

  it('survives damage to any part', () => {
    const books = Object.entries(parts).map(([name, xml]) =>
      damaged(xml).map((part) => zipOf({ ...parts, [name]: part })),
    );
    return expectTablesOrRefusal('a.xlsx', fc.oneof(...books));
  });
});
