import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { read } from '../files.fixture.ts';
import type { Table } from '../table.ts';

async function spelled({ verbatim, rowCount }: Table): Promise<unknown[]> {
  if (verbatim?.format !== 'csv') throw new Error('The table has no CSV rows.');
  const rows: string[][] = [];
  for await (const batch of verbatim.rows(new Job())) rows.push(...batch);
  expect(rows).toHaveLength(rowCount);
  return [verbatim.separator, verbatim.header, ...rows];
}

test('a grid gives its rows untrimmed, without titles, comments or trailing separators', async () => {
  const table = await read('a.csv', 'Report\n\na; b;\n 01;1,50;\n\n# note\n;;\n2;"x;y"\n;;\n');
  expect(await spelled(table)).toEqual([';', ['a', ' b'], [' 01', '1,50'], ['', ''], ['2', 'x;y']]);
});

test('a list skips or keeps its blank lines as its table does', async () => {
  const text = '# made today\nlabel\n cat\n\nNA\n';
  expect(await spelled(await read('a.txt', text))).toEqual([',', ['label'], [' cat'], ['NA']]);
  expect(await spelled(await read('a.txt', text, { expectedRows: 3 }))).toEqual([
    ...[',', ['label'], [' cat'], [''], ['NA']],
  ]);
});

test('a file that has changed since is refused', async () => {
  const table = await read('a.csv', 'a,b\n1,2\n');
  await read('a.csv', 'a,b\n10,20\n');
  await expect(spelled(table)).rejects.toThrow('a.csv has changed');
});
