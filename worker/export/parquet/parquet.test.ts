import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import type { ImageColumn } from '../../formats/table.ts';
import {
  everyKind,
  exported,
  recipe,
  selection,
  texts,
  vectors,
} from '../subset/exportable.fixture.ts';
import type { Exportable } from '../subset/exportable.ts';

async function roundTrip(source: Exportable, content: 'subset' | 'table' = 'subset') {
  const file = new Uint8Array((await exported(source, content, 'parquet')).bytes).buffer;
  return { rows: await parquetReadObjects({ file, utf8: false }), metadata: parquetMetadata(file) };
}

test('columns have real types, and the recipe is in the metadata', async () => {
  const { rows, metadata } = await roundTrip(selection(everyKind(), [0]), 'table');
  expect(rows[0]).toEqual({
    count: 1n,
    price: 0.1,
    age: '30',
    note: 'a, "b"\nc',
    flag: true,
    big: 9007199254740993n,
    meta: { source: 'web' },
    chat: [{ role: 'user', n: 1n }],
    vector: [Math.fround(0.1), -2],
    pixels: [
      [0, 1],
      [2, 3],
    ],
    keep: true,
  });
  expect(rows[1]).toMatchObject({ age: 'unknown', chat: [], keep: false });
  expect([rows[2].price, rows[2].chat ?? null, rows[2].vector ?? null]).toEqual([null, null, null]);
  expect(metadata.key_value_metadata).toEqual([
    { key: 'winnow.recipe', value: expect.stringContaining(JSON.stringify(recipe).slice(0, -1)) },
  ]);
});

test('times and bytes get their types, and JSON that fits no schema stays text', async () => {
  const { rows } = await roundTrip(
    selection([
      texts('at', ['2024-02-03T04:05:06.007Z', null], { spells: 'time' }),
      texts('day', ['1969-12-31', null], { spells: 'time' }),
      texts('blob', ['AP8=', null], { spells: 'bytes' }),
      texts('mixed', ['[1]', '["a"]'], { spells: 'json' }),
      texts('sparse', ['{"a":1}', '{"a":0.5,"constructor":["x"]}'], { spells: 'json' }),
    ]),
  );
  expect(rows[0]).toMatchObject({
    at: new Date('2024-02-03T04:05:06.007Z'),
    day: new Date('1969-12-31'),
    blob: Uint8Array.of(0, 255),
    mixed: '[1]',
  });
  expect(rows.map(({ sparse }) => sparse.a)).toEqual([1, 0.5]);
});

test('pictures without files go inside', async () => {
  const png = await sharp(Buffer.alloc(3), { raw: { width: 1, height: 1, channels: 3 } })
    .png()
    .toBuffer();
  const image: ImageColumn = {
    kind: 'image',
    name: 'image',
    values: ['0.png'],
    read: async () => png,
    stamp: async () => '',
  };
  const { rows } = await roundTrip(selection([image]));
  expect(rows).toEqual([{ image: { bytes: new Uint8Array(png), path: '0.png' } }]);
});

test('rows stay in order across row groups, and no rows is a valid file', async () => {
  const values = new Float32Array(1200 * 1000).map((_, at) => Math.floor(at / 1000));
  const { rows, metadata } = await roundTrip(selection([vectors('v', [1000], values)]));
  expect(metadata.row_groups).toHaveLength(3);
  expect(rows.map(({ v }) => v[999])).toEqual(Array.from({ length: 1200 }, (_, row) => row));
  expect((await roundTrip(selection(everyKind(), []))).rows).toEqual([]);
});
