import { gzipSync } from 'node:zlib';
import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { read, valuesOf } from '../../files.fixture.ts';
import { encoders } from '../compression.fixture.ts';
import { arrowFile, expectSurvivesDamage, PNG } from '../records.fixture.ts';

const { CompressionType, Field, vectorFromArray: vector } = arrow;
const item = (type) => new Field('item', type, true);

const columns = {
  n: vector([1n, null, -3n], new arrow.Int64()),
  id: vector([2n ** 64n - 1n, 1n, 2n], new arrow.Uint64()),
  half: vector([1.5, -2, null], new arrow.Float16()),
  ok: vector([true, null, false], new arrow.Bool()),
  text: vector(['é', null, 'b'], new arrow.Utf8()),
  label: vector(['cat', 'dog', 'cat'], new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8())),
  at: vector([1000, null, 0], new arrow.TimestampMicrosecond()),
  day: vector([new Date('2020-02-29'), null, null], new arrow.DateDay()),
  price: vector([Uint32Array.of(-30, -1, -1, -1), null, null], new arrow.Decimal(2, 9, 128)),
  v: vector([[1, 2], null, [3, null]], new arrow.List(item(new arrow.Float32()))),
  meta: vector([{ k: 1 }, null, { k: 2 }], new arrow.Struct([new Field('k', new arrow.Int32())])),
  image: vector([PNG, null, PNG], new arrow.Binary()),
};

const expected = {
  n: [1, NaN, -3],
  id: ['18446744073709551615', '1', '2'],
  half: [1.5, -2, NaN],
  ok: ['true', null, 'false'],
  text: ['é', null, 'b'],
  label: ['cat', 'dog', 'cat'],
  at: ['1970-01-01T00:00:01.000Z', null, '1970-01-01T00:00:00.000Z'],
  day: ['2020-02-29', null, null],
  price: [-0.3, NaN, NaN],
  v: [1, 2, NaN, NaN, 3, NaN],
  'meta.k': [1, NaN, 2],
  image: [null, null, null],
};

test.each(['file', 'stream'])('reads each type from a %s, under any name', async (format) => {
  const content = arrowFile(columns, format);
  for (const bytes of [content, gzipSync(content)]) {
    const table = await read('data.bin', bytes);
    expect(valuesOf(table)).toEqual(expected);
    expect(await table.columns.at(-1).read(2)).toEqual(PNG);
  }
});

test('batches follow each other, each with the dictionary of its time', async () => {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
  const [first, second] = [['a', 'b'], ['c']].map(
    (names) => new arrow.Table({ y: vector(names, type) }),
  );
  const table = await read('b.arrow', arrowFile(first.concat(second), 'stream'));
  expect(valuesOf(table)).toEqual({ y: ['a', 'b', 'c'] });
});

test('lists of bytes stay bytes', async () => {
  const pixels = vector([[0, 255]], new arrow.FixedSizeList(2, item(new arrow.Uint8())));
  const table = await read('p.arrow', arrowFile({ pixels }));
  expect(table.columns[0].values).toEqual(Uint8Array.of(0, 255));
});

test('class labels get their names', async () => {
  const table = new arrow.Table({ label: vector([1n, -1n, 0n], new arrow.Int64()) });
  const features = { label: { _type: 'ClassLabel', names: ['neg', 'pos'] } };
  table.schema.metadata.set('huggingface', JSON.stringify({ info: { features } }));
  expect(valuesOf(await read('hf.arrow', arrowFile(table))).label).toEqual(['pos', null, 'neg']);
});

test.each([
  ['LZ4', CompressionType.LZ4_FRAME, encoders.lz4],
  ['ZSTD', CompressionType.ZSTD, encoders.zstd],
])('reads %s bodies, and survives damage to them', async (_, type, encode) => {
  arrow.compressionRegistry.set(type, { encode });
  const counts = Array.from({ length: 25 }, (_, row) => row);
  const data = { same: vector(counts.map(() => -1n)), counts: vector(counts) };
  const content = arrowFile(data, 'file', type);
  // This writer states a buffer's compressed size where the format asks for its full size.
  content.writeBigInt64LE(200n, content.indexOf(encode(Buffer.alloc(200, 255))) - 8);
  expect(valuesOf(await read('z.feather', content))).toEqual({ same: Array(25).fill(-1), counts });
  await expectSurvivesDamage('damaged.feather', content);
});

test.each([
  [arrowFile(columns, 'file').subarray(0, -20), 'x.arrow: the Arrow file ends early'],
  [arrowFile(columns, 'stream').subarray(0, -20), 'x.arrow: the Arrow file ends early'],
  ['FEA1\0\0\0\0', 'Feather version 1'],
  ['hello, world', 'the content is not Arrow'],
])('fault %#', async (content, message) => {
  await expect(read('x.arrow', content)).rejects.toThrow(message);
});

test.each(['file', 'stream'])('damage to a %s gives a table or a clear error', async (format) => {
  await expectSurvivesDamage('damaged.arrow', arrowFile(columns, format), 500);
});
