import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Cancelled } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { bytesOf, npyFile, valuesOf } from '../files.fixture.ts';
import { encodeNpy } from '../npy-write.ts';
import { damaged, expectTablesOrRefusal, readAll, sourceWith, zipOf } from './arrays.fixture.ts';
import { isNpz } from './npz.ts';

const x = encodeNpy(Float32Array.of(1, 2, 3, 4), [2, 2]);
const y = encodeNpy(BigInt64Array.of(-7n, 9n), [2]);
const objects = npyFile('|O', '(2,)', Buffer.alloc(4));
const scalar = npyFile('<f8', '()', bytesOf(Float64Array.of(1)));
const npz = zipOf({ 'x.train.npy': x, 'arr_0.npy': y });

describe('readNpz', () => {
  it.each([
    ['a.npz', npz],
    ['a.bin', npz],
    ['a.npz.gz', gzipSync(npz)],
  ])('gives a table for each array of %s', async (file, content) => {
    const tables = await readAll(file, content);
    expect(tables.map(valuesOf)).toEqual([{ 'x.train': [1, 2, 3, 4] }, { arr_0: [-7, 9] }]);
    expect(tables).toMatchObject([
      { file, part: 'x.train', rowCount: 2, named: true, warnings: [] },
      { file, part: 'arr_0', rowCount: 2, named: false, warnings: [] },
    ]);
  });

  it('passes over side arrays, and refuses if nothing else is there', async () => {
    const unusable = { 'k.npy': scalar, 'names.npy': objects };
    const [table, ...others] = await readAll('a.npz', zipOf({ ...unusable, 'x.npy': x }));
    expect(others).toEqual([]);
    expect(table.warnings).toEqual([
      'Passed over a.npz/k.npy: the array is a single value, not rows.',
      expect.stringContaining('a.npz/names.npy: the array holds pickled'),
    ]);
    await expect(readAll('a.npz', zipOf(unusable))).rejects.toThrow(
      'np.load("a.npz", allow_pickle=True)["names"]',
    );
  });

  it('refuses an array that claims more than it holds', async () => {
    const liar = npyFile('<f4', '(1000000, 1000000)', Buffer.alloc(8));
    await expect(readAll('a.npz', zipOf({ 'x.npy': x, 'z.npy': liar }))).rejects.toThrow(
      /a\.npz\/z\.npy: the file is cut short.*found 8\./,
    );
  });

  it.each([
    ['a.zip', { 'x.npy': x, 'labels.csv': 'a' }],
    ['a.zip', { 'cats/1.npy': x }],
    ['a.pt', { 'a/data.pkl': '.', 'a/data/0': x }],
  ])('leaves other zips alone: %s', async (name, files) => {
    expect(await isNpz(await sourceWith(name, zipOf(files)))).toBe(false);
  });

  it('stops when cancelled', async () => {
    const job = new Job(() => job.cancel());
    await expect(readAll('a.npz', npz, job)).rejects.toBeInstanceOf(Cancelled);
  });

  it('survives damage to the zip', () => expectTablesOrRefusal('a.npz', damaged(npz)));

  it('survives damage to an array', () =>
    expectTablesOrRefusal(
      'a.npz',
      damaged(y).map((array) => zipOf({ 'x.npy': x, 'y.npy': array })),
    ));
});
