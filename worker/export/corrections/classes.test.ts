import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { npyOf, open, png } from '../../curation.fixture.ts';
import { readTables } from '../../formats/read.ts';
import { openSource } from '../../formats/source.ts';
import { withMember } from '../writers/json-member.ts';
import { emptyFolder } from '../subset/exportable.fixture.ts';

const all = { method: 'random', budget: { percent: 100 } };
const relabel = (row, label) => ({ relabel: [{ rows: [row], label, origin: 'curator' }] });

async function exported(files, edits, format, { content = 'subset', ...options } = {}) {
  const curation = await open(files, options);
  for (const edit of edits) curation.edit({ edit });
  const path = join(emptyFolder(), `out.${format}`);
  const warnings = await curation.export(
    all,
    { content, format, side: 'kept', labelHistory: true },
    path,
  );
  const columns = async () => {
    const tables = await readTables(await openSource(path), { job: new Job() });
    const found = tables.flatMap((table) => table.columns);
    return Object.fromEntries(found.map(({ name, values }) => [name, [...values]]));
  };
  return { path, warnings, columns, text: () => readFileSync(path, 'utf8') };
}

const TABLE = { 't.csv': 'x;label;y\n1.50;1.0;2e0\n2.50;2.0;07.0\n0.10;1.0;3\n' };

test('a CSV changes only in the label, which is spelled as the file spells that class', async () => {
  const { text } = await exported(TABLE, [relabel(0, '2'), { drop: [2] }], 'csv');
  expect(text()).toBe(
    'x;label;y;original_label;label_origin\n1.50;2.0;2e0;1;curator\n2.50;2.0;07.0;2;source\n',
  );
});

test('edits that change no label change no byte', async () => {
  const { text } = await exported(TABLE, [{ keep: [1] }, relabel(0, '2'), { restore: [0] }], 'csv');
  expect(text()).toBe(TABLE['t.csv']);
});

test('a file without a header gets one', async () => {
  const files = { 't.csv': '1.5,2.5,a\n2.5,0.5,b\n3.5,1.5,a\n4.5,1.5,b\n' };
  const lines = (await exported(files, [relabel(0, 'b')], 'csv')).text().split('\n');
  expect(lines[0]).toBe('column 1,column 2,column 3,original_label,label_origin');
  expect(lines[1]).toBe('1.5,2.5,b,a,curator');
});

test('JSON lines keep their spelling, and a nested label its place and its quotes', async () => {
  const lines = [
    '{"x": 1.50, "meta": {"label": "1"} }',
    '{"x": 2e0, "meta": {"label": "2"}}',
    '{"x": 3}',
  ];
  const files = { 't.jsonl': `${lines.join('\n')}\n` };
  const { text } = await exported(files, [relabel(0, '7'), relabel(2, '2')], 'jsonl');
  expect(
    text()
      .split('\n')
      .map((line) => line.split(',"original_label"')[0]),
  ).toEqual([
    '{"x": 1.50, "meta": {"label": "7"} ',
    '{"x": 2e0, "meta": {"label": "2"}',
    '{"x": 3,"meta":{"label":"2"}',
    '',
  ]);
  expect(withMember('{"a":"\\"b\\":1","b":null}', ['b', 'c'], '2')).toBe(
    '{"a":"\\"b\\":1","b":{"c":2}}',
  );
});

test.each(['parquet', 'npz'])(
  '%s keeps numbers as numbers until a class is a word',
  async (format) => {
    expect(await (await exported(TABLE, [relabel(0, '5')], format)).columns()).toMatchObject({
      label: [5, 2, 1],
      original_label: [1, 2, 1],
      label_origin: ['curator', 'source', 'source'],
    });
    const { columns, warnings } = await exported(TABLE, [relabel(0, 'odd')], format);
    expect((await columns()).label.map(String)).toEqual(['odd', '2', '1']);
    expect(warnings.join()).toMatch(/do not fit the type of "label"/);
  },
);

test('one-hot labels stay one-hot', async () => {
  const files = {
    'x.npy': npyOf([
      [1.5, 2, 3],
      [2, 5, 1],
      [7, 1, 1],
    ]),
    'labels.npy': npyOf([
      [1, 0],
      [0, 1],
      [1, 0],
    ]),
  };
  const { columns } = await exported(files, [relabel(0, '1')], 'npz');
  expect((await columns()).labels).toEqual([0, 1, 0, 1, 1, 0]);
});

test('data without labels gets a column, or has its empty one filled', async () => {
  const bare = await exported({ 't.csv': 'x,y\n1.5,2.5\n2.5,0.5\n' }, [relabel(1, 'a')], 'csv', {
    labelled: false,
  });
  expect(bare.text()).toBe(
    'x,y,label,original_label,label_origin\n1.5,2.5,,,source\n2.5,0.5,a,,curator\n',
  );
  const waiting = await exported(
    { 't.csv': 'x,label,z\n1.5,,2.5\n2.5,,0.5\n' },
    [relabel(1, 'a')],
    'csv',
  );
  expect(waiting.text()).toContain('\n2.5,a,0.5,,curator\n');
});

test('a relabelled picture moves to its class, which cannot lead out of the folder', async () => {
  const files = {
    'p/cat/1.png': await png(10),
    'p/cat/2.png': await png(90),
    'p/dog/1.png': await png(200),
  };
  const edits = [relabel(0, 'dog'), relabel(1, '../up')];
  const { path } = await exported(files, edits, 'folder', { content: 'pictures' });
  expect(readdirSync(path).sort()).toEqual(['.._up', 'dog', 'metadata.csv']);
  expect(readFileSync(join(path, 'dog/1.png'))).toEqual(files['p/cat/1.png']);
  expect(readFileSync(join(path, 'metadata.csv'), 'utf8')).toBe(
    'file_name,index,label,original_label,label_origin\n' +
      'dog/1.png,0,dog,cat,curator\n.._up/2.png,1,../up,cat,curator\ndog/1-2.png,2,dog,dog,source\n',
  );
});

test('the recipe carries the edits, if there are any', async () => {
  const recipeAfter = async (edits) =>
    JSON.parse((await exported(TABLE, edits, 'json', { content: 'indices' })).text()).recipe;
  expect((await recipeAfter([{ drop: [1] }])).edits).toEqual([{ drop: [1] }]);
  expect(await recipeAfter([])).not.toHaveProperty('edits');
});
