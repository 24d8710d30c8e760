import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';
import { damaged, expectTablesOrRefusal } from './arrays.fixture.ts';

function idx(type: number, shape: number[], hex: string): Buffer {
  const header = Buffer.alloc(4 + 4 * shape.length);
  header.set([0, 0, type, shape.length]);
  shape.forEach((size, axis) => header.writeUInt32BE(size, 4 + 4 * axis));
  return Buffer.concat([header, Buffer.from(hex, 'hex')]);
}

describe('readIdx', () => {
  const pictures = idx(0x08, [2, 1, 2], '000180ff');

  it.each([
    [0x08, '01ff', [1, 255]],
    [0x09, '01ff', [1, -1]],
    [0x0b, '0100fffe', [256, -2]],
    [0x0c, '00010000ffffffff', [65536, -1]],
    [0x0d, '3fc00000c0000000', [1.5, -2]],
    [0x0e, '3ff8000000000000c000000000000000', [1.5, -2]],
  ])('reads type %i as labels', async (type, hex, label) => {
    expect(valuesOf(await read('y', idx(type, [2], hex)))).toEqual({ label });
  });

  it('keeps gzipped pixels as bytes', async () => {
    const values = Uint8Array.of(0, 1, 128, 255);
    expect((await read('train-images-idx3-ubyte.gz', gzipSync(pictures))).columns).toEqual([
      { kind: 'vector', name: 'pixels', dtype: 'u1', shape: [1, 2], width: 2, values },
    ]);
  });

  it('refuses a header that claims more than the file holds', async () => {
    const liar = idx(0x08, [4e9, 28, 28], '0102');
    await expect(read('x', liar)).rejects.toThrow(/3,136,000,000,000 bytes.*found 2\./);
    await expect(read('x.gz', gzipSync(liar))).rejects.toThrow('found 2.');
  });

  it('survives damage', () => expectTablesOrRefusal('x.idx3-ubyte', damaged(pictures)));
});
