import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Cancelled } from '../../../../protocol/errors.ts';
import { Job } from '../../../compute/job.ts';
import { folder, read, valuesOf } from '../../files.fixture.ts';
import { readTables } from '../../read.ts';
import { openSource } from '../../source.ts';
import { expectSurvivesDamage, jsonLines } from '../records.fixture.ts';

const rows = [
  { x: 0.5, label: 'é' },
  { x: 2, label: 'b' },
  { x: null, label: 'b' },
];
const expected = { x: [0.5, 2, NaN], label: ['é', 'b', 'b'] };
const json = JSON.stringify;

async function linesOf(table) {
  const lines = [];
  for await (const batch of table.verbatim.rows(new Job())) lines.push(...batch);
  return lines;
}

test.each([
  ['lines', jsonLines(rows)],
  ['blank lines and CRLF', `\r\n${rows.map((row) => json(row)).join('\r\n\r\n')}`],
  ['concatenated', rows.map((row) => json(row, null, 2)).join('')],
  ['lines with commas', rows.map((row) => `${json(row)},\n`).join('')],
  ['a list', json(rows, null, 2)],
  ['a wrapped list', json({ version: 2, data: rows })],
  ['twice wrapped', json({ ok: true, response: { docs: rows } })],
  ['pandas table', json({ schema: { fields: [{ name: 'x' }] }, data: rows })],
  ['comments and trailing commas', json(rows, null, 1).replaceAll('"b"', '"b", // note')],
  ['gzip', gzipSync(jsonLines(rows))],
  ['UTF-16', Buffer.from(`\ufeff${json(rows)}`, 'utf16le')],
  ['windows-1252', Buffer.from(`\xef\xbb\xbf${jsonLines(rows)}`, 'latin1')],
])('records as %s, under any name', async (_, content) => {
  const table = await read('rows.txt', content);
  expect(valuesOf(table)).toEqual(expected);
  const lines = await linesOf(table);
  expect(lines.map((line) => JSON.parse(line))).toEqual(rows);
  expect(lines.join('')).not.toContain('\n');
});

test.each([
  ['{"x":[0.5,2,null],"label":["é","b","b"]}'],
  ['{"x":{"0":0.5,"1":2,"2":null},"label":{"0":"é","1":"b","2":"b"}}'],
  [json({ ...rows })],
  ['{"columns":["x","label"],"index":[0,1,2],"data":[[0.5,"é"],[2,"b"],[null,"b"]]}'],
  ['[["x","label"],[0.5,"é"],[2,"b"],[null,"b"]]'],
])('the table in %s', async (content) => {
  const table = await read('t.json', content);
  expect([valuesOf(table), table.warnings]).toEqual([expected, []]);
});

test.each([
  ['[[1,2],[3,4]]', { t: [1, 2, 3, 4] }],
  ['[1,2]\n[3,4]\n', { t: [1, 2, 3, 4] }],
  ['["cat",null,"dog"]', { t: ['cat', null, 'dog'] }],
  ['"cat"\n"dog"', { t: ['cat', 'dog'] }],
  ['```json\n[3,4]\n```', { t: [3, 4] }],
  ['[["a",1],["b",2]]', { 'column 1': ['a', 'b'], 'column 2': [1, 2] }],
  ['{"labels":[1,0]}', { labels: [1, 0] }],
  ['{"X":[[1,2],[3,4]],"y":[0,1],"about":"z"}', { X: [1, 2, 3, 4], y: [0, 1] }],
  ['{"b.png":"cat","a.png":"dog"}', { id: ['b.png', 'a.png'], t: ['cat', 'dog'] }],
  ['{"9":[1,2],"3":[3,4],"5":[5,6]}', { id: ['9', '3', '5'], t: [1, 2, 3, 4, 5, 6] }],
  ['{"x":{"7":1,"2":2},"y":{"7":3,"2":4}}', { id: ['7', '2'], x: [1, 2], y: [3, 4] }],
  ['{"p":{"n":1,"s":"a"},"q":{"n":2,"s":"b"}}', { id: ['p', 'q'], n: [1, 2], s: ['a', 'b'] }],
  ['{"text":"hi","v":[1,2]}', { text: ['hi'], v: [1, 2] }],
  ['{"n":NaN}\n{"n":-Infinity}', { n: [NaN, -Infinity] }],
  ['[{"id":12345678901234567891}]', { id: ['12345678901234567891'] }],
  ['[{"a.b":1,"a":{"b":2},"":3}]', { 'a.b': [1], 'a.b.1': [2], 'Unnamed: 2': [3] }],
])('the layout of %s', async (content, columns) => {
  expect(valuesOf(await read('t.json', content))).toEqual(columns);
});

test('"__proto__" is an ordinary key', async () => {
  const { columns } = await read('p.json', '[{"__proto__":{"constructor":1}}]');
  expect(columns).toMatchObject([{ name: '__proto__.constructor', values: Float64Array.of(1) }]);
});

test('one chat on one line is one row', async () => {
  const messages = [{ role: 'user' }, { role: 'assistant' }];
  const { columns } = await read('chat.jsonl', jsonLines([{ messages }]));
  expect(columns).toEqual([
    { kind: 'text', name: 'messages', spells: 'json', values: [json(messages)] },
  ]);
});

test('keys that may be rows or columns are settled by the other file, or warned of', async () => {
  const content = '{"p":[0.5,1.5,2.5],"q":[3.5,4.5,5.5]}';
  const guessed = await read('v.json', content);
  expect([guessed.rowCount, guessed.warnings]).toEqual([3, [expect.stringContaining('a column')]]);
  const told = await read('v.json', content, { expectedRows: 2 });
  expect([told.rowCount, told.warnings]).toEqual([2, []]);
});

test('splits give a table each, and other lists are reported', async () => {
  await read('s.json', json({ train: rows, test: rows.slice(1), notes: ['a'] }));
  const tables = await readTables(await openSource(join(folder, 's.json')), { job: new Job() });
  expect(tables.map(({ part, rowCount }) => `${part} ${rowCount}`)).toEqual(['train 3', 'test 2']);
  expect(tables[0].warnings[0]).toContain('passed over: "notes"');
});

test('values that straddle the blocks of a long file are read whole', async () => {
  const many = Array.from({ length: 30_000 }, (_, n) => ({ n, text: `"é${n}\\` }));
  many[9000].text = 'x'.repeat(600_000);
  const numbers = many.map(({ n }) => n);
  for (const content of [jsonLines(many), json(many), json({ data: many })]) {
    const table = await read('long.json', content);
    expect(valuesOf(table)).toEqual({ n: numbers, text: many.map(({ text }) => text) });
    expect((await linesOf(table)).join()).toBe(json(many).slice(1, -1));
  }
  const columns = await read('long.json', json({ meta: many, y: numbers }));
  expect(valuesOf(columns)['meta.n']).toEqual(numbers);
  await expect(read('long.jsonl', `${jsonLines(many)}{oops}`)).rejects.toThrow('line 30,001:');
});

test('verbatim keeps the spelling of numbers', async () => {
  const line = '{"a": 1.50, "b": NaN, "c": "\\u00e9"}';
  expect(await linesOf(await read('v.jsonl', `${line}\n${line}`))).toEqual([line, line]);
});

test.each([
  ['{"a":1}\n\n{"a":2\n{"a":3}\n', 'b.jsonl, line 3: expected a comma or }'],
  ['{"a":1}\n{"a":2,\n{"a":3}\n', 'line 3 (in the value that starts on line 2)'],
  ['{"a":1}\n{"a":"x\n', 'line 2: a string is not closed'],
  ['{"a":1}\n{"a":', 'line 2: the JSON ends early'],
  ['{"a":1}\n{"a":2}\n3\n', 'line 3: this row is not a record'],
  ["{'a': 1}", 'json.dumps'],
  [`{"a":${'['.repeat(100_000)}`, 'nested more than 100 deep'],
  ['[]', 'b.jsonl: it holds no rows'],
  ['{}', 'b.jsonl: its rows hold no values'],
])('fault %#', async (content, message) => {
  await expect(read('b.jsonl', content)).rejects.toThrow(message);
});

test('can be cancelled', async () => {
  const job = new Job((_, fraction) => fraction > 0 && job.cancel());
  await expect(read('c.jsonl', jsonLines(rows), { job })).rejects.toBeInstanceOf(Cancelled);
});

test.each([
  jsonLines([1, 2, 3].map((n) => ({ n, v: [n, 0.5], m: { s: 'a\n' }, l: [{ r: 'u' }] }))),
  json({ data: rows, more: { a: [1, 2] } }, null, 1),
  json({
    columns: ['a', 'b'],
    index: [4, 5],
    data: [
      [1, 'x'],
      [2, 'y'],
    ],
  }),
  json({ a: { 0: 1, 1: [2] }, b: { 0: 'x', 1: null } }),
  json({ a: [1, 2], b: [3, 4], c: [5, 6] }),
])('damage to sample %# gives a table or a clear error', async (content) => {
  await expectSurvivesDamage('damaged.json', Buffer.from(content));
});
