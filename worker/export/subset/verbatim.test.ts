import { expect, test } from 'vitest';
import { read } from '../../formats/files.fixture.ts';
import type { Table } from '../../formats/table.ts';
import { exported, numbers, stacked } from './exportable.fixture.ts';

function jsonLines(records: string[], rowCount = records.length): Table {
  const rows = async function* () {
    yield records;
  };
  const columns = [numbers('a', new Array(rowCount).fill(0))];
  const verbatim = { format: 'jsonl', rows } as const;
  return { file: 'a.jsonl', rowCount, columns, named: true, warnings: [], verbatim };
}

test('CSV cells are copied as spelled, across files', async () => {
  const first = await read('a.csv', 'id;price;note\n007;1,50; NA \n008;2,00;x\n');
  const second = await read('b.csv', 'id;price;note\n009;-3,10;"a;b"\n010;4,00;=1+1\n');
  expect((await exported(stacked([first, second], [0, 2, 3]), 'subset', 'csv')).text).toBe(
    `id;price;note\n007;1,50; NA \n009;-3,10;"a;b"\n010;4,00;=1+1\n`,
  );
});

test('files with different headers are written from their columns', async () => {
  const stack = [await read('a.csv', 'x,y\n1.0,2\n'), await read('b.csv', 'y,x\n4,3.0\n')];
  const columns = [numbers('x', [1, 3]), numbers('y', [2, 4])];
  const { text } = await exported(stacked(stack, undefined, { columns }), 'subset', 'csv');
  expect(text).toBe('x,y\n1,2\n3,4\n');
});

test('the table gains keep and score under free names, and test rows have no verdict', async () => {
  const source = stacked([await read('a.csv', 'x,Score\n1.0,5\n2.0,6\n3.0,7\n')], [0], {
    dropped: Int32Array.of(1),
    scores: [{ name: 'Distance', help: '', values: Float32Array.of(0.1, -2, NaN) }],
  });
  const { text, warnings } = await exported(source, 'table', 'csv');
  expect(text).toBe('x,Score,keep,winnow_score\n1.0,5,true,0.1\n2.0,6,false,-2\n3.0,7,,\n');
  expect(warnings).toEqual([expect.stringContaining('"winnow_score"')]);
});

test('a file without a header gets one only when columns are added', async () => {
  const source = stacked([await read('a.txt', '1.50 2\n3.50 4\n')], [1]);
  expect((await exported(source, 'subset', 'csv')).text).toBe('3.50,4\n');
  expect((await exported(source, 'table', 'csv')).text).toBe(
    'column 1,column 2,keep\n1.50,2,false\n3.50,4,true\n',
  );
});

test('JSON records are copied as spelled', async () => {
  const source = stacked([jsonLines(['{"a": 1.0}', '{ }', '[1]'])], [0]);
  expect((await exported(source, 'subset', 'jsonl')).text).toBe('{"a": 1.0}\n');
  expect((await exported(source, 'table', 'jsonl')).text).toBe(
    '{"a": 1.0,"keep":true}\n{"keep":false}\n{"value":[1],"keep":false}\n',
  );
});

test('a source that has lost rows is refused', async () => {
  const source = stacked([jsonLines(['{"a":1}'], 2)]);
  await expect(exported(source, 'subset', 'jsonl')).rejects.toThrow('a.jsonl has changed');
});
