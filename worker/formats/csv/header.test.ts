import { expect, it } from 'vitest';
import { read } from '../files.fixture.ts';

const madeUp = ['column 1', 'column 2'];

it.each([
  ['1.5,2\n3,4\n', madeUp, 2],
  ['0,1\n1,0\n2,1\n', madeUp, 3],
  ['1.5,cat\n2.5,dog\n', madeUp, 2],
  ['a.jpg,cat\nb.jpg,dog\nc.jpg,cat\n', madeUp, 3],
  ['NA,1\n2,3\n', madeUp, 2],
  ['text,label\nhello,a\n', ['text', 'label'], 1],
  ['0,1\n0.5,0.25\n1.5,2.5\n', ['0', '1'], 2],
  ['0,1,label\n5,7,3\n8,2,1\n', ['0', '1', 'label'], 2],
  [',0\n0,7\n1,9\n', ['Unnamed: 0', '0'], 2],
  [',label\n0,cat\n1,dog\n', ['Unnamed: 0', 'label'], 2],
  ['a,a,a.1,a\n1,2,3,4\n', ['a', 'a.2', 'a.1', 'a.3'], 1],
])('names the columns of %j', async (content, names, rowCount) => {
  const table = await read('a.csv', content);
  expect(table.columns.map(({ name }) => name)).toEqual(names);
  expect(table).toMatchObject({ rowCount, named: names !== madeUp, warnings: [] });
});

it('warns when it cannot tell, and gives way to the option and to the row count', async () => {
  const content = 'hund,dog\nkatze,cat\nmaus,mouse\n';
  const guessed = await read('a.csv', content);
  expect(guessed.rowCount).toBe(2);
  expect(guessed.warnings[0]).toContain('--no-header');
  expect(await read('a.csv', content, { header: false })).toMatchObject({
    rowCount: 3,
    warnings: [],
  });
  expect((await read('a.csv', content, { expectedRows: 3 })).rowCount).toBe(3);
  expect((await read('a.csv', '5,9\n1,2\n', { header: true })).columns[1].name).toBe('9');
});
