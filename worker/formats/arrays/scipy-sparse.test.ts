import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { npyFile, read } from '../files.fixture.ts';
import { encodeNpy } from '../npy-write.ts';
import { expectTablesOrRefusal, zipOf } from './arrays.fixture.ts';

function sparse(format: string, arrays: Record<string, number[]>): Buffer {
  const entries = Object.entries({ shape: [2, 3], data: [5, 6, 7], ...arrays }).map(
    ([name, values]) => [`${name}.npy`, encodeNpy(Int32Array.from(values), [values.length])],
  );
  const name = npyFile('|S3', '()', Buffer.from(format));
  return zipOf({ ...Object.fromEntries(entries), 'format.npy': name });
}

describe('readSparseMatrix', () => {
  const csr = { indices: [0, 2, 1], indptr: [0, 2, 3] };

  it.each([
    ['csr', csr],
    ['csc', { indices: [0, 1, 0], indptr: [0, 1, 2, 3], data: [5, 7, 6] }],
    ['coo', { row: [0, 0, 1, 0], col: [0, 2, 1, 0], data: [2, 6, 7, 3] }],
  ])('fills in the zeros of %s', async (format, arrays) => {
    const values = Float32Array.of(5, 0, 6, 0, 7, 0);
    expect((await read('m.npz', sparse(format, arrays))).columns).toEqual([
      { kind: 'vector', name: 'm', shape: [3], width: 3, values },
    ]);
  });

  it.each([
    ['.tocsr()', sparse('dia', { offsets: [0] })],
    ['TruncatedSVD', sparse('csr', { ...csr, shape: [1e6, 5e4] })],
    ['position (0, 3) lies outside', sparse('csr', { ...csr, indices: [0, 3, 1] })],
    ['positions do not match', sparse('csr', { ...csr, indptr: [0, 4, 3] })],
  ])('refuses with "%s"', async (message, content) => {
    await expect(read('m.npz', content)).rejects.toThrow(message);
  });

  it('survives any positions', () => {
    const list = fc.array(fc.integer({ min: -1, max: 3 }), { minLength: 2, maxLength: 3 });
    const arrays = fc.record({ indices: list, indptr: list, shape: list }, { requiredKeys: [] });
    return expectTablesOrRefusal(
      'm.npz',
      arrays.map((changes) => sparse('csr', { ...csr, ...changes })),
    );
  });
});
