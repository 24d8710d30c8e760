import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { bytesOf, npyFile, read, valuesOf } from './files.fixture.ts';

const hex = (digits: string) => Buffer.from(digits, 'hex');

describe('values', () => {
  it.each([
    ['<f2', '003c00c1ff7b010000fc007e', [1, -2.5, 65504, 2 ** -24, -Infinity, NaN]],
    ['>f2', '3c00c100', [1, -2.5]],
    ['<f4', '0000c03f', [1.5]],
    ['>f4', '3fc00000', [1.5]],
    ['>f8', '3fb999999999999a', [0.1]],
    ['|i1', 'ff7f', [-1, 127]],
    ['|u1', 'ff00', [255, 0]],
    ['|b1', '0100', [1, 0]],
    ['>i2', 'fffe', [-2]],
    ['<u2', 'feff', [65534]],
    ['<i4', 'feffffff', [-2]],
    ['>u4', 'fffffffe', [2 ** 32 - 2]],
    ['<i8', 'feffffffffffffff0100000001000000', [-2, 2 ** 32 + 1]],
    ['>u8', '0000000100000001', [2 ** 32 + 1]],
    ['<i8', '0100000000002000ffffffffffffffff', ['9007199254740993', '-1']],
    ['<U2', 'e900000000f6010061000000000000000000000000000000', ['é😀', 'a', null]],
    ['>U1', '00000100', ['Ā']],
    ['|S3', '636174c3a900', ['cat', 'é']],
  ])('reads %s %s', async (descr, data, values) => {
    const table = await read('y.npy', npyFile(descr, `(${values.length},)`, hex(data)));
    expect(valuesOf(table)).toEqual({ y: values });
    expect(table).toMatchObject({ rowCount: values.length, named: false, warnings: [] });
  });

  it.each([1, 2, 3])('reads a version %i file of one column as numbers', async (version) => {
    const table = await read('y.npy', npyFile('|u1', '(2L, 1L)', hex('0709'), { version }));
    expect(table.columns).toEqual([
      { kind: 'number', name: 'y', dtype: 'u1', values: Float64Array.of(7, 9) },
    ]);
  });

  it('keeps pixels as bytes and narrows other vectors to float32', async () => {
    const pixels = await read('x.npy', npyFile('|u1', '(1, 2, 2)', hex('010203ff')));
    expect(pixels.columns).toEqual([
      {
        kind: 'vector',
        name: 'x',
        dtype: 'u1',
        shape: [2, 2],
        width: 4,
        values: Uint8Array.of(1, 2, 3, 255),
      },
    ]);
    const doubles = await read('x.npy', npyFile('<f8', '(1, 2)', bytesOf(Float64Array.of(0.1, 2))));
    expect(doubles.columns[0].values).toEqual(Float32Array.of(0.1, 2));
  });

  it('puts a Fortran-ordered array of several blocks in row order', async () => {
    const [rows, height, width] = [100_003, 2, 3];
    const stored = new Float64Array(rows * height * width).map((_, index) => {
      const place = Math.floor(index / rows);
      return ((index % rows) * height + (place % height)) * width + Math.floor(place / height);
    });
    const shape = `(${rows}, ${height}, ${width})`;
    const table = await read('x.npy', npyFile('<f8', shape, bytesOf(stored), { fortran: true }));
    expect(table.rowCount).toBe(rows);
    expect(valuesOf(table).x.findIndex((value, index) => value !== index)).toBe(-1);
  });

  it('warns of a second array saved to the same file', async () => {
    const array = npyFile('|u1', '(1,)', hex('05'));
    const table = await read('y.npy', Buffer.concat([array, array]));
    expect(valuesOf(table)).toEqual({ y: [5] });
    expect(table.warnings[0]).toContain('Only the first array');
  });
});

describe('refusals', () => {
  it.each([
    ['|O', '(1,)', 'np.load("x.npy", allow_pickle=True)'],
    ['<c8', '(1,)', 'complex numbers'],
    ['<M8[ns]', '(1,)', 'dates'],
    ["[('a', '<f4')]", '(1,)', 'named fields'],
    ['|S1', '(2, 4)', '4 strings a row'],
    ['<f4', '()', 'a single value'],
    ['<f4', '(0, 3)', 'empty'],
    ['<f4', '(-1, 3)', 'header is damaged'],
    ['<f4', '(10, 30)', 'expected 1,200 bytes of values for shape (10, 30), found 8.'],
  ])('explains %s %s', async (descr, shape, message) => {
    await expect(read('x.npy', npyFile(descr, shape, Buffer.alloc(8)))).rejects.toThrow(message);
  });

  it('measures the file before it believes a huge shape, gzipped or not', async () => {
    const file = npyFile('<f4', '(1000000000, 1000)', Buffer.alloc(8));
    await expect(read('x.npy', file)).rejects.toThrow(/4,000,000,000,000 bytes.*found 8\./);
    await expect(read('x.npy.gz', gzipSync(file))).rejects.toThrow(/found 8\./);
  });
});

it("reads ml_dtypes' bfloat16, which numpy saves without a type, and says so", async () => {
  const table = await read(
    'x.npy',
    npyFile('<V2', '(2,)', bytesOf(Uint16Array.of(0x3fc0, 0xc000))),
  );
  expect(valuesOf(table)).toEqual({ x: [1.5, -2] });
  expect(table.warnings).toEqual([expect.stringContaining('read as bfloat16')]);
});
