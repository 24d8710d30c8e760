import { brotliCompressSync, gzipSync } from 'node:zlib';
import { parquetMetadata } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { expect, test } from 'vitest';
import { Cancelled } from '../../../../protocol/errors.ts';
import { Job } from '../../../compute/job.ts';
import { read, valuesOf } from '../../files.fixture.ts';
import { expectSurvivesDamage, parquetFile, PNG } from '../records.fixture.ts';

const optional = (name, rest) => ({ name, repetition_type: 'OPTIONAL', ...rest });
const text = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
const list = (name, item) => [
  optional(name, { converted_type: 'LIST', num_children: 1 }),
  { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  optional('element', item),
];

/** Each column is its schema elements and its values. */
function fileOf(columns, options = {}) {
  const schema = [{ name: 'root', num_children: columns.length }];
  for (const [elements] of columns) schema.push(...elements);
  const columnData = columns.map(([[{ name }], data]) => ({ name, data }));
  return parquetFile(columnData, { schema, ...options });
}

const nested = [
  [list('v', { type: 'FLOAT' }), [[1, 2], [null], [3, null]]],
  [
    [
      ...list('chat', { num_children: 2 }),
      optional('role', text),
      optional('n', { type: 'INT32' }),
    ],
    [[{ role: 'a', n: 1 }, { role: 'b' }], [], null],
  ],
  [
    [optional('meta', { num_children: 1 }), optional('source', text)],
    [{ source: 'w' }, null, {}],
  ],
  [
    [
      optional('image', { num_children: 2 }),
      optional('bytes', { type: 'BYTE_ARRAY' }),
      optional('path', text),
    ],
    [{ bytes: PNG, path: 'a.png' }, null, { bytes: PNG }],
  ],
];

test('reads each scalar type, under any name and gzipped', async () => {
  const content = fileOf([
    [[optional('n', { type: 'INT64' })], [-(2n ** 40n), null]],
    [[optional('id', { type: 'INT64', converted_type: 'UINT_64' })], [2n ** 64n - 1n, 1n]],
    [[optional('f', { type: 'FLOAT' })], [0.5, null]],
    [
      [
        optional('half', {
          type: 'FIXED_LEN_BYTE_ARRAY',
          type_length: 2,
          logical_type: { type: 'FLOAT16' },
        }),
      ],
      [1.5, -2],
    ],
    [[optional('ok', { type: 'BOOLEAN' })], [true, false]],
    [[optional('digits', text)], ['1', '2']],
    [
      [
        optional('price', {
          type: 'BYTE_ARRAY',
          converted_type: 'DECIMAL',
          scale: 2,
          precision: 9,
        }),
      ],
      [-0.3, 12.25],
    ],
    [[optional('day', { type: 'INT32', converted_type: 'DATE' })], [new Date('2020-02-29'), null]],
    [[optional('at', { type: 'INT64', converted_type: 'TIMESTAMP_MICROS' })], [1n, -1000n]],
  ]);
  for (const bytes of [content, gzipSync(content)]) {
    const table = await read('data.bin', bytes);
    expect(valuesOf(table)).toEqual({
      n: [-(2 ** 40), NaN],
      id: ['18446744073709551615', '1'],
      f: [0.5, NaN],
      half: [1.5, -2],
      ok: ['true', 'false'],
      digits: ['1', '2'],
      price: [-0.3, 12.25],
      day: ['2020-02-29', null],
      at: ['1970-01-01T00:00:00.000001Z', '1969-12-31T23:59:59.999Z'],
    });
    expect(table.columns[2].values).toBeInstanceOf(Float32Array);
  }
});

test('reads lists, records and pictures', async () => {
  const table = await read('nested.parquet', fileOf(nested));
  expect(valuesOf(table)).toEqual({
    v: [1, 2, NaN, NaN, 3, NaN],
    chat: ['[{"role":"a","n":1},{"role":"b","n":null}]', '[]', null],
    'meta.source': ['w', null, null],
    image: ['a.png', null, null],
  });
  expect(await table.columns[3].read(2)).toEqual(PNG);
});

test.each([
  ['SNAPPY', {}],
  ['UNCOMPRESSED', {}],
  ['GZIP', { GZIP: gzipSync }],
  ['BROTLI', { BROTLI: brotliCompressSync }],
])('vectors keep their rows across %s pages and row groups', async (codec, compressors) => {
  const vectors = Array.from({ length: 300 }, (_, row) => (row % 50 ? [row, row % 7, 0.5] : null));
  const options = { codec, compressors, rowGroupSize: 110, pageSize: 100 };
  const table = await read(
    'v.parquet',
    fileOf([[list('v', { type: 'DOUBLE' }), vectors]], options),
  );
  expect(valuesOf(table).v).toEqual(vectors.flatMap((vector) => vector ?? [NaN, NaN, NaN]));
});

test('class labels get their names, inside lists too', async () => {
  const label = { _type: 'ClassLabel', names: ['cat', 'dog'] };
  const features = { label, tags: { _type: 'Sequence', feature: label } };
  const content = fileOf(
    [
      [[optional('label', { type: 'INT64' })], [1n, -1n, 0n]],
      [list('tags', { type: 'INT32' }), [[0, 1], [1], []]],
    ],
    { kvMetadata: [{ key: 'huggingface', value: JSON.stringify({ info: { features } }) }] },
  );
  expect(valuesOf(await read('hf.parquet', content))).toEqual({
    label: ['dog', null, 'cat'],
    tags: ['["cat","dog"]', '["dog"]', '[]'],
  });
});

test.each([
  [2n ** 40n, 'more than 50,000,000 rows'],
  [40_000_000n, 'lie.parquet, column "v", row group 0: '],
  [2n, 'holds more rows than the file states'],
])('a footer that states %d rows for 3 is refused', async (rows, message) => {
  const content = fileOf(nested);
  const metadata = parquetMetadata(content);
  metadata.row_groups[0].num_rows = rows;
  const footer = new ByteWriter();
  writeMetadata(footer, metadata);
  const lie = Buffer.concat([content, new Uint8Array(footer.getBuffer()), Buffer.from('PAR1')]);
  await expect(read('lie.parquet', lie)).rejects.toThrow(message);
});

test('says when a file is cut short or is not Parquet', async () => {
  await expect(read('a.parquet', fileOf(nested).subarray(0, 200))).rejects.toThrow('ends early');
  await expect(read('b.parquet', 'hello')).rejects.toThrow('b.parquet: the content is not Parquet');
});

test('can be cancelled', async () => {
  const job = new Job();
  job.cancel();
  await expect(read('c.parquet', fileOf(nested), { job })).rejects.toBeInstanceOf(Cancelled);
});

test.each(['SNAPPY', 'UNCOMPRESSED'])(
  'damage to %s gives a table or a clear error',
  async (codec) => {
    const counts = Array.from({ length: 40 }, (_, row) => row * row);
    const encoded = [
      { name: 'a', data: counts, type: 'INT32', encoding: 'DELTA_BINARY_PACKED' },
      { name: 'b', data: counts.map(String), type: 'STRING', encoding: 'DELTA_BYTE_ARRAY' },
      {
        name: 'c',
        data: counts.map((n) => `c${n % 3}`),
        type: 'STRING',
        encoding: 'RLE_DICTIONARY',
      },
    ];
    await expectSurvivesDamage('damaged.parquet', fileOf(nested, { codec }));
    await expectSurvivesDamage('damaged.parquet', parquetFile(encoded, { codec }));
  },
);
