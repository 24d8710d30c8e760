import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { damaged, expectTablesOrRefusal, readAll } from '../arrays/arrays.fixture.ts';
import { bytesOf, valuesOf } from '../files.fixture.ts';
import { hdf5Of } from '../hdf5/hdf5.fixture.ts';

const words = (...values) => bytesOf(Uint32Array.from(values));
const element = (type, data) =>
  Buffer.concat([words(type, data.length), data, Buffer.alloc(-data.length & 7)]);
const matrix = (name, kind, shape, ...parts) =>
  element(
    14,
    Buffer.concat([
      element(6, words(kind, 0)),
      element(5, words(...shape)),
      element(1, Buffer.from(name)),
      ...parts,
    ]),
  );
const doubles = (name, shape, values) =>
  matrix(name, 6, shape, element(9, bytesOf(Float64Array.from(values))));
const chars = (text) => matrix('', 4, [1, text.length], element(4, Buffer.from(text, 'utf16le')));
const header = (version) => Buffer.from(`${`MATLAB ${version} MAT-file`.padEnd(124)}\0\x01IM`);
const mat = (...variables) => Buffer.concat([header('5.0'), ...variables]);

function compressed(variable) {
  const packed = deflateSync(variable);
  return Buffer.concat([words(15, packed.length), packed]);
}

const columnsOf = async (content) =>
  Object.assign({}, ...(await readAll('a.mat', content)).map(valuesOf));
const x = doubles('X', [2, 3], [1, 2, 3, 4, 5, 6]);
const labels = matrix('labels', 1, [1, 2], chars('é'), chars('ox'));

test('matrices are column-major, compressed or not, and cells of text are text', async () => {
  expect(await columnsOf(mat(compressed(x), labels))).toEqual({
    X: [1, 3, 5, 2, 4, 6],
    labels: ['é', 'ox'],
  });
});

test('the last axis is the rows where it matches the labels, but not another list', async () => {
  const [features] = await readAll('a.mat', mat(x, doubles('y', [1, 3], [0, 1, 0])));
  expect(features).toMatchObject({ rowCount: 3, warnings: [expect.stringContaining('last axis')] });
  expect(valuesOf(features)).toEqual({ X: [1, 2, 3, 4, 5, 6] });
  expect((await readAll('a.mat', mat(x, doubles('mean', [1, 3], [0, 1, 0]))))[0].rowCount).toBe(2);
});

test('version 7.3 has its axes reversed', async () => {
  const content = await hdf5Of((file) => {
    const data = Float64Array.of(1, 2, 3, 4, 5, 6);
    file
      .create_dataset({ name: 'X', data, shape: [3, 2] })
      .create_attribute('MATLAB_class', 'double');
  });
  const whole = Buffer.concat([header('7.3'), Buffer.alloc(384), content]);
  expect(await columnsOf(whole)).toEqual({ X: [1, 3, 5, 2, 4, 6] });
});

test.each([
  [mat(x).subarray(0, 200), 'a.mat: the variable at byte 128 is damaged: it ends early.'],
  [mat(matrix('z', 0x806, [2, 1])), 'a.mat, array "z": it holds complex numbers'],
  [mat(matrix('t', 3, [1, 1])), 'a.mat, array "t": it is a table, string, categorical'],
])('what cannot be read is explained (%#)', async (content, message) => {
  await expect(columnsOf(content)).rejects.toThrow(message);
});

test('damage gives tables or a clear error', () =>
  expectTablesOrRefusal('a.mat', damaged(mat(x, labels))));
