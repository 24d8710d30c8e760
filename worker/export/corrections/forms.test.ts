import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { npyOf, open, png } from '../../curation.fixture.ts';
import { encodeNpy } from '../../formats/npy-write.ts';
import { choiceFor } from '../choice.ts';
import { emptyFolder } from '../subset/exportable.fixture.ts';

const label = (...columns) => columns.map((column) => ({ column, role: 'label' }));

/** `labels` has the new label of each row from the first on. */
async function exported(files, labels, format, { content = 'subset', ...options }) {
  const curation = await open(files, { roles: label('y'), ...options });
  const relabel = labels.map((each, row) => ({
    rows: [row],
    label: typeof each === 'number' ? String(each) : JSON.stringify(each),
    origin: 'curator',
  }));
  curation.edit({ edit: { relabel } });
  const path = join(emptyFolder(), `out.${format}`);
  const run = { method: 'random', budget: { percent: 100 } };
  const warnings = await curation.export(run, { content, format, side: 'kept' }, path);
  return { path, warnings: warnings.join(' '), text: () => readFileSync(path, 'utf8') };
}

const table = (cells) => `x\ty\n${cells.map((cell, row) => `${row},5\t${cell}\n`).join('')}`;

async function cellsAfter(task, cells, labels, more = {}) {
  const { text, warnings } = await exported({ 't.tsv': table(cells), ...more }, labels, 'csv', {
    task,
  });
  const lines = text().split('\n').slice(1, -1);
  return { cells: lines.map((line) => line.split('\t')[1]), warnings };
}

test.each([
  [['1,25', '2,5', '3,75'], 1234.125, '1234,125'],
  [['1.234,50 €', '12,00 €', '7,25 €'], -5678.5, '-5.678,50 €'],
  [['$1,200.00', '$30.25', '$8.10'], 1e6, '$1,000,000.00'],
  [['1.0', '2.5', '3.25'], 7, '7.0'],
  [['1.5e-03', '2.5e-03', '1.0e-02'], 2.5e-7, '2.5e-7'],
  // Whole numbers show no mark, so the other column's is taken.
  [['1', '2', '3'], 0.5, '0,5'],
])('among %j, %d is written %s', async (given, number, wanted) => {
  const { cells } = await cellsAfter('regression', given, [number]);
  expect(cells).toEqual([wanted, ...given.slice(1)]);
});

test.each([
  [['c; a', 'b; a', 'b'], ['a', 'b', 'c'], 'c; a; b'],
  [['2 3', '1 2 3', '3'], ['1', '3'], '1 3'],
  [["('a', 'b')", "('b',)", '()'], ['a'], "('a',)"],
  [["{'a', 'b'}", "{'b'}", "{'a'}"], [], 'set()'],
  [['{a,b}', '{b}', '{c}'], ['b', 'c'], '{b,c}'],
  [['[3 5]', '[2 3 7]', '[5]'], ['2', '5'], '[2 5]'],
  [['[3, -1, -1]', '[2, 5, -1]', '[2, 3, 5]'], ['3', '5'], '[3, 5, -1]'],
  [['[1. 0. 1.]', '[0. 1. 1.]', '[0. 0. 1.]'], ['1', 'new'], '[0. 1. 0. 1.]'],
  [['[True, False]', '[True, True]', '[False, True]'], ['1'], '[False, True]'],
])('among %j, %j is written %s', async (given, set, wanted) => {
  expect((await cellsAfter('multi-label', given, [set])).cells[0]).toBe(wanted);
});

test('numbers that a file names stay numbers, and a new name is told its own', async () => {
  const given = ['0,2', '1', '0,1,2', '2', '1,2', '0', '1', '2'];
  const names = { 'labels.txt': 'joy\nlove\nfear\n' };
  const sets = [['fear', 'love'], ['awe', 'joy'], []];
  const { cells, warnings } = await cellsAfter('multi-label', given, sets, names);
  expect(cells).toEqual(['1,2', '0,3', '', ...given.slice(3)]);
  expect(warnings).toMatch(/"awe" is number 3.*1 row now has no labels.*--empty-labels none/);
});

test('a column for each label keeps its words, and a new label adds one', async () => {
  const files = { 't.csv': 'x,a,b,c\n1.5,Yes,1.0,x\n2.5,No,0.0,\n3.5,Yes,0.0,\n' };
  const sets = [['d'], ['a', 'b', 'c']];
  const { text } = await exported(files, sets, 'csv', { roles: label('a', 'b', 'c') });
  expect(text()).toBe('x,a,b,c,d\n1.5,No,0.0,,Yes\n2.5,Yes,1.0,x,No\n3.5,Yes,0.0,,No\n');
});

test('a .tsv has tabs, so a delimited cell needs no quotes', async () => {
  const curation = await open(
    { 't.csv': 'x,tags\n1.5,"a,b"\n2.5,b\n' },
    { task: 'multi-label', roles: label('tags') },
  );
  const path = join(emptyFolder(), 'out.tsv');
  await curation.export({ method: 'none' }, { ...choiceFor(path, 'subset'), side: 'kept' }, path);
  expect(readFileSync(path, 'utf8')).toBe('x\ttags\n1.5\ta,b\n2.5\tb\n');
});

test('a fraction among integers is never cut, and is told of', async () => {
  const files = { 't.jsonl': '{"x":1.5,"y":"10"}\n{"x":2.5,"y":"20"}\n' };
  const { text, warnings } = await exported(files, [10.5], 'jsonl', { task: 'regression' });
  expect(text()).toBe('{"x":1.5,"y":"10.5"}\n{"x":2.5,"y":"20"}\n');
  expect(warnings).toMatch(/held only whole numbers.*10\.5/);
});

test.each([
  [Float32Array.of(1, 2), [2], 'regression', 7, '<f4'],
  [BigInt64Array.of(1n, 2n), [2], 'regression', 7, '<i8'],
  [BigInt64Array.of(1n, 2n), [2], 'regression', 7.5, '<f8'],
  [BigInt64Array.of(1n, 1n, 0n, 1n), [2, 2], 'multi-label', ['0'], '<i8'],
])(
  'an array of labels keeps its type where it can (%#)',
  async (values, shape, task, to, descr) => {
    const files = {
      'x.npy': npyOf([
        [1.5, 2, 3],
        [2, 5, 1],
      ]),
      'y.npy': encodeNpy(values, shape),
    };
    const { path } = await exported(files, [to], 'npz', { task });
    expect(Buffer.from(unzipSync(readFileSync(path))['y.npy']).toString('latin1')).toContain(descr);
  },
);

test('pictures with sets stay where they are, beside a list of their labels', async () => {
  const files = {
    'p/cat/1.png': await png(10),
    'p/dog/2.png': await png(200),
    'p/t.csv': 'file,y\ncat/1.png,cat\ndog/2.png,dog|toy\n',
  };
  const options = { content: 'pictures', task: 'multi-label' };
  const { path } = await exported(files, [['dog', 'toy']], 'folder', options);
  expect(readdirSync(join(path, 'cat'))).toEqual(['1.png']);
  expect(readFileSync(join(path, 'metadata.jsonl'), 'utf8').split('\n')[0]).toBe(
    '{"file_name":"cat/1.png","index":0,"label":["dog","toy"]}',
  );
});
