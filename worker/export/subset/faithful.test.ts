/** What pyarrow and `datasets` make of exports is tested in e2e/real-models/. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Dictionary, Field, Float64, Int8, Int64, List, Struct, Table } from 'apache-arrow';
import { tableFromIPC, tableToIPC, Utf8, vectorFromArray } from 'apache-arrow';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { open } from '../../curation.fixture.ts';
import { emptyFolder } from './exportable.fixture.ts';

const all = { method: 'random', budget: { percent: 100 } };
const relabel = (row, label) => ({ relabel: [{ rows: [row], label, origin: 'curator' }] });
const features = (names) =>
  JSON.stringify({ info: { features: { label: { names, _type: 'ClassLabel' } } } });

function parquet(columns, names) {
  const columnData = Object.entries(columns).map(([name, [type, ...data]]) => ({
    name,
    type,
    data,
  }));
  const kvMetadata = names && [{ key: 'huggingface', value: features(names) }];
  return Buffer.from(parquetWriteBuffer({ columnData, kvMetadata }));
}

function arrow(columns) {
  const vectors = Object.entries(columns).map(([name, [type, ...values]]) => [
    name,
    vectorFromArray(values, type),
  ]);
  return tableToIPC(new Table(Object.fromEntries(vectors)), 'file');
}

async function exported(files, format, { edits = [], options, ...choice } = {}) {
  const curation = await open(files, options);
  for (const edit of edits) curation.edit({ edit });
  const path = join(emptyFolder(), `out.${format}`);
  const asked = { content: 'subset', format, side: 'kept', ...choice };
  const warnings = await curation.export(all, asked, path);
  const bytes = format === 'folder' ? Buffer.alloc(0) : readFileSync(path);
  const file = new Uint8Array(bytes).buffer;
  return {
    path,
    bytes,
    warnings,
    text: String(bytes),
    formula: () => curation.findFormula({ run: all, ...asked }),
    rows: async () =>
      format === 'arrow'
        ? tableFromIPC(bytes)
            .toArray()
            .map((row) => row.toJSON())
        : parquetReadObjects({ file }),
    metadata: () =>
      format === 'arrow'
        ? tableFromIPC(bytes).schema.metadata
        : new Map(parquetMetadata(file).key_value_metadata.map(({ key, value }) => [key, value])),
  };
}

const X = ['DOUBLE', 0.5, 1.5, 2.25];
const LABELLED = { 't.parquet': parquet({ x: X, label: ['INT64', 2n, 0n, 2n] }, ['z', 'y', 'a']) };
const labelsOf = async (out) => (await out.rows()).map(({ label }) => label);

test.each(['parquet', 'arrow'])(
  'a ClassLabel keeps its numbers in %s, and gains only new names',
  async (format) => {
    const out = await exported(LABELLED, format, { edits: [relabel(0, 'y'), relabel(1, 'new')] });
    expect(await out.rows()).toEqual([
      { x: 0.5, label: 1n },
      { x: 1.5, label: 3n },
      { x: 2.25, label: 2n },
    ]);
    expect(out.metadata().get('huggingface')).toBe(features(['z', 'y', 'a', 'new']));
  },
);

test('the history of labels is added when asked for, and the recipe says so', async () => {
  const out = await exported(LABELLED, 'parquet', { edits: [relabel(0, 'y')], labelHistory: true });
  expect((await out.rows())[0]).toEqual({
    x: 0.5,
    label: 1n,
    original_label: 'a',
    label_origin: 'curator',
  });
  expect(JSON.parse(out.metadata().get('winnow.recipe')).export.labelHistory).toBe(true);
});

test('a word among integer labels makes them text, with a warning', async () => {
  const files = { 't.parquet': parquet({ label: ['INT32', 1, 0, 1], x: X }) };
  const out = await exported(files, 'parquet', { edits: [relabel(0, 'odd')] });
  expect(JSON.stringify((await out.rows()).slice(0, 2))).toBe(
    '[{"label":"odd","x":0.5},{"label":"0","x":1.5}]',
  );
  expect(out.warnings).toEqual([expect.stringContaining('do not fit the type of "label"')]);
});

test('shards that number their classes differently give class names', async () => {
  const shard = (names) => parquet({ x: X, label: ['INT64', 0n, 1n, 1n] }, names);
  const out = await exported(
    { 'a-1.parquet': shard(['p', 'q']), 'a-2.parquet': shard(['q', 'p']) },
    'parquet',
  );
  expect((await labelsOf(out)).join('')).toBe('pqqqpp');
  expect(out.metadata().get('huggingface')).not.toContain('ClassLabel');
  expect(out.warnings.join()).toContain('differ in the type of "label"');
});

test.each(['parquet', 'arrow'])(
  'a nested or one-hot label is corrected in place, from Arrow by %s',
  async (format) => {
    const x = [new Float64(), ...X.slice(1)];
    const meta = new Struct([
      new Field('n', new Int64(), true),
      new Field('label', new Utf8(), true),
    ]);
    const sources = {
      'meta.label': {
        x,
        meta: [meta, { n: 1n, label: '0' }, { n: 2n, label: '1' }, { n: 3n, label: '0' }],
      },
      label: { x, label: [new List(new Field('item', new Int8(), true)), [1, 0], [0, 1], [1, 0]] },
    };
    const found = [];
    for (const [column, columns] of Object.entries(sources)) {
      const options = { roles: [{ column, role: 'label' }] };
      const { bytes } = await exported({ 't.arrow': arrow(columns) }, format, { options });
      const again = await exported({ [`t.${format}`]: bytes }, format, {
        options,
        edits: [relabel(2, '1')],
      });
      expect(again.warnings).toEqual([]);
      found.push(
        (await exported({ [`t.${format}`]: again.bytes }, 'jsonl', { options })).text.split(
          '\n',
        )[2],
      );
    }
    expect(found).toEqual(['{"x":2.25,"meta":{"n":3,"label":"1"}}', '{"x":2.25,"label":[0,1]}']);
  },
);

test("shards' dictionaries are merged", async () => {
  const shard = (...labels) =>
    arrow({
      x: [new Float64(), ...X.slice(1)],
      label: [new Dictionary(new Utf8(), new Int8()), ...labels],
    });
  const files = { 'a-1.arrow': shard('p', 'q', 'p'), 'a-2.arrow': shard('r', 'q', 'r') };
  const out = await exported(files, 'arrow', { edits: [relabel(0, 's')] });
  expect((await labelsOf(out)).join('')).toBe('sqprqr');
  expect(String(tableFromIPC(out.bytes).schema.fields[1].type)).toBe('Dictionary<Int8, Utf8>');
});

test("a dropped row's text is not carried along in a dictionary", async () => {
  const files = { 't.parquet': parquet({ x: X, note: ['STRING', 'plain', 'QZJXKVW', 'plain'] }) };
  const options = { labelled: false };
  expect((await exported(files, 'parquet', { options })).text).toContain('QZJXKVW');
  const { text } = await exported(files, 'parquet', { options, edits: [{ drop: [1] }] });
  expect(text).not.toContain('QZJXKVW');
});

test.each([
  ['t.parquet', parquet({ x: X, n: ['INT32', 7, 8, 7] }), 'parquet'],
  ['t.csv', 'x,n\n0.50,7\n1.5,8\n2.25,7\n', 'csv'],
  ['t.jsonl', '{"x":0.50,"n":7}\n{"x":1.5,"n":8}\n{"x":2.25,"n":7}\n', 'jsonl'],
])('a column that %s lacks is appended to its own rows', async (name, content, format) => {
  const files = { [name]: content, 'labels.csv': 'label\na\nb\na\n' };
  const out = await exported(files, format, { edits: [relabel(0, 'b')] });
  if (format === 'parquet') expect((await out.rows())[0]).toEqual({ x: 0.5, n: 7, label: 'b' });
  else expect(out.text).toMatch(/^(x,n,label\n0.50,7,b|\{"x":0.50,"n":7,"label":"b"\})\n/);
});

test('a dataset gives each split its rows, and nulls for a column that its file lacks', async () => {
  const files = { 'd/train.parquet': LABELLED['t.parquet'], 'd/test.parquet': parquet({ x: X }) };
  const { path } = await exported(files, 'folder', {
    content: 'dataset',
    edits: [{ drop: [0, 4] }],
  });
  const rowsOf = (split) =>
    tableFromIPC(readFileSync(join(path, split, 'data-00000-of-00001.arrow')))
      .toArray()
      .map((row) => row.toArray());
  expect(readdirSync(path).sort()).toEqual(['README.md', 'dataset_dict.json', 'test', 'train']);
  expect(rowsOf('train')).toEqual([
    [1.5, 0n],
    [2.25, 2n],
  ]);
  expect(rowsOf('test')).toEqual([
    [0.5, null],
    [2.25, null],
  ]);
});

test.each(['parquet', 'arrow'])('no rows make a %s file with the schema', async (format) => {
  const out = await exported(LABELLED, format, { side: 'dropped' });
  expect(await out.rows()).toEqual([]);
  expect(out.metadata().get('huggingface')).toBe(features(['z', 'y', 'a']));
});

const CELLS = { 't.csv': 'x,note,label\n0.5,=1+1,a\n1.5, NA ,b\n2.25,- item  ,a\n' };
const RECORDS = {
  't.jsonl': [
    '{"x":0.5,"note":"@home","ids":[16777217,1],"zip":"10115"}',
    '{"x":1.5,"note":"","ids":[2,3],"zip":"20095"}',
    '{"x":2.25,"note":" padded ","ids":[4,5],"zip":"80331"}',
  ].join('\n'),
};

test('a CSV cut from a CSV is guarded only when asked', async () => {
  const plain = await exported(CELLS, 'csv');
  expect(plain.text).toBe(CELLS['t.csv']);
  expect(await plain.formula()).toEqual({ cell: '=1+1', usual: 'verbatim' });
  const safe = await exported(CELLS, 'csv', { formulas: 'guarded' });
  expect(safe.text).toBe("x,note,label\n0.5,'=1+1,a\n1.5, NA ,b\n2.25,'- item  ,a\n");
  const harmless = await exported(CELLS, 'csv', { edits: [{ drop: [0, 2] }] });
  expect(await harmless.formula()).toBeNull();
});

test('a converted CSV is guarded unless asked otherwise', async () => {
  const plain = await exported(RECORDS, 'csv');
  expect(plain.text).toContain("0.5,'@home,");
  expect(await plain.formula()).toEqual({ cell: '@home', usual: 'guarded' });
  expect((await exported(RECORDS, 'csv', { formulas: 'verbatim' })).text).toContain('0.5,@home,');
});

test('a conversion keeps padding, empty text, token ids and quoted codes', async () => {
  const notes = (await exported(CELLS, 'jsonl')).text.trim().split('\n');
  expect(notes.map((line) => JSON.parse(line).note)).toEqual(['=1+1', ' NA ', '- item  ']);
  const converted = await exported(RECORDS, 'parquet');
  expect((await converted.rows())[0].ids).toEqual([16777217n, 1n]);
  const back = await exported({ 't.parquet': converted.bytes }, 'jsonl');
  expect(back.text.trim()).toBe(RECORDS['t.jsonl']);
});
