import { expect, test } from 'vitest';
import { tableOf, writeFiles } from '../../curation.fixture.ts';
import { readAll } from '../arrays/arrays.fixture.ts';
import { hdf5Of } from './hdf5.fixture.ts';

const splits = await hdf5Of((file) => {
  for (const [name, labels] of Object.entries({ train: ['a', 'é', 'a'], test: ['é'] })) {
    const group = file.create_group(name);
    const data = Float64Array.from({ length: 2 * labels.length }, (_, at) => at + labels.length);
    group.create_dataset({ name: 'x', data, shape: [labels.length, 2] });
    group.create_dataset({ name: 'labels', data: labels });
  }
});

test('groups named after splits are splits', async () => {
  const { cells, roles } = await tableOf(writeFiles({ 'a.h5': splits }));
  expect(cells).toEqual({
    x: ['[3, 4]', '[5, 6]', '[7, 8]', '[1, 2]'],
    labels: ['a', 'é', 'a', 'é'],
    split: ['train', 'train', 'train', 'test'],
  });
  expect(roles.labels).toBe('label');
});

test('a compressed dataset of several slabs is read whole', async () => {
  const data = new Float32Array(5000 * 1000).map((_, at) => Math.floor(at / 999));
  const content = await hdf5Of((file) =>
    file.create_dataset({
      name: 'x',
      data,
      shape: [5000, 1000],
      chunks: [70, 500],
      compression: 1,
    }),
  );
  const [{ columns }] = await readAll('a.h5', content);
  expect(columns[0].values.length).toBe(data.length);
  expect(data.every((value, at) => value === columns[0].values[at])).toBe(true);
});

test.each([
  [() => splits.subarray(0, 2000), 'the HDF5 file ends early'],
  [() => 'x,y\n1,2\n', 'the file does not start as an HDF5 file does'],
  [() => hdf5Of(() => undefined), 'the file holds no arrays'],
  [
    () => hdf5Of((file) => file.create_hard_link('/', 'again')),
    'its groups are nested over 16 deep',
  ],
  [
    () => hdf5Of((file) => file.create_group('df').create_attribute('pandas_type', 'frame')),
    'this is a pandas store',
  ],
])('what cannot be read is explained (%#)', async (content, cause) => {
  await expect(readAll('a.h5', await content())).rejects.toThrow(`a.h5: ${cause}`);
});
