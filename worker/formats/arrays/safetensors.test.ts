import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';
import { damaged, expectTablesOrRefusal, readAll } from './arrays.fixture.ts';

type Tensor = [dtype: string, shape: number[], start: number, end: number];

function safetensors(tensors: Record<string, Tensor>, hex: string): Buffer {
  const entries = Object.entries(tensors).map(([name, [dtype, shape, ...data_offsets]]) => [
    name,
    { dtype, shape, data_offsets },
  ]);
  const header = JSON.stringify({ __metadata__: { format: 'pt' }, ...Object.fromEntries(entries) });
  const length = Buffer.alloc(8);
  length.writeUInt32LE(header.length);
  return Buffer.concat([length, Buffer.from(header), Buffer.from(hex, 'hex')]);
}

describe('readSafetensors', () => {
  const several = safetensors(
    {
      y: ['U8', [2], 11, 13],
      x: ['BF16', [2, 2], 0, 8],
      step: ['I8', [], 8, 9],
      q: ['F8_E4M3', [2], 9, 11],
    },
    '803f00400000c0bf' + '07' + '0000' + '0304',
  );

  it.each([
    ['F64', '000000000000f8bf', -1.5],
    ['F32', '0000c0bf', -1.5],
    ['F16', '00be', -1.5],
    ['BF16', 'c0bf', -1.5],
    ['I64', 'feffffffffffffff', -2],
    ['U64', 'feffffffffffffff', '18446744073709551614'],
    ['I32', 'feffffff', -2],
    ['U16', 'feff', 65534],
    ['I8', 'fe', -2],
    ['BOOL', '01', 1],
  ])('reads %s', async (dtype, hex, value) => {
    const content = safetensors({ t: [dtype, [1], 0, hex.length / 2] }, hex);
    expect(valuesOf(await read('t.bin', content))).toEqual({ t: [value] });
  });

  it('reads the tensors that can be columns, from a gzipped file too', async () => {
    const tables = await readAll('a.gz', gzipSync(several));
    expect(tables.map(valuesOf)).toEqual([{ x: [1, 2, 0, -1.5] }, { y: [3, 4] }]);
    expect(tables.map(({ part }) => part)).toEqual(['x', 'y']);
    expect(tables[0].warnings).toEqual([
      'Passed over a.gz, tensor "step": the array is a single value, not rows.',
      expect.stringContaining('load_file("a.gz")["q"].float()'),
    ]);
  });

  it.each<[string, Record<string, Tensor>]>([
    ['"a" has 2 bytes for F32 of shape (2)', { a: ['F32', [2], 0, 2] }],
    ['"b" overlaps', { a: ['U8', [2], 0, 2], b: ['U8', [1], 1, 2] }],
    ['expected 1,000,000,000,000 bytes', { a: ['U8', [1e12], 0, 1e12] }],
    ['"a" lacks a valid', { a: ['U8', [-2], 0, 2] }],
    ['holds no arrays', {}],
  ])('refuses with "%s"', async (message, tensors) => {
    await expect(read('a.safetensors', safetensors(tensors, '0102'))).rejects.toThrow(message);
  });

  it('survives damage', () => expectTablesOrRefusal('a.safetensors', damaged(several)));
});
