import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { read } from '../../formats/files.fixture.ts';
import { everyKind, exported, numbers, selection } from '../subset/exportable.fixture.ts';

test('each column is an array of its own type and shape', async () => {
  const { bytes } = await exported(selection(everyKind(), [1, 2]), 'subset', 'npz');
  const files = unzipSync(bytes);
  const header = (name: string) => Buffer.from(files[`${name}.npy`]).toString('latin1', 10, 128);
  const values = async (name: string) => [
    ...(await read('array.npy', files[`${name}.npy`])).columns[0].values,
  ];
  expect(
    ['count', 'price', 'age', 'note', 'flag', 'big', 'vector', 'pixels'].map(
      (name) => /'descr': '(.+?)'/.exec(header(name))?.[1],
    ),
  ).toEqual(['<i8', '<f8', '<U7', '<U2', '|b1', '<i8', '<f4', '|u1']);
  expect(header('pixels')).toContain('(2, 2, 2)');
  expect(await values('index')).toEqual([1, 2]);
  expect(await values('count')).toEqual([-2, 3]);
  expect(await values('note')).toEqual(['😀é', null]);
  expect(await values('vector')).toEqual([3, 4, NaN, NaN]);
  expect(await values('pixels')).toEqual([4, 5, 6, 7, 8, 9, 10, 255]);
});

test('no column name escapes the archive or hides the index', async () => {
  const source = selection([numbers('../a', [1]), numbers('index', [5])]);
  const { bytes } = await exported(source, 'subset', 'npz');
  expect(Object.keys(unzipSync(bytes))).toEqual([
    '.._a.npy',
    'index.npy',
    'winnow_index.npy',
    'recipe.json',
  ]);
});
