import { expect, test } from 'vitest';
import { tableOf, writeFiles } from '../../curation.fixture.ts';
import { rearrange } from './rearrange.ts';

test.each([
  ['1 0:5 2:6', '1 1:7', [5, 0, 6, 0, 7, 0]],
  ['1 1:5 2:6', '1 0:7', [0, 5, 6, 7, 0, 0]],
  ['1 1:5', '1 2:7', [5, 0, 0, 7]],
])('libsvm files that belong together count alike: %s, and %s', async (train, test, values) => {
  const { sources } = await tableOf(writeFiles({ 'train.svm': train, 'test.svm': test }));
  expect([...sources.columns.find(({ kind }) => kind === 'vector').values]).toEqual(values);
});

test('lists that have one length in only one shard stay lists', () => {
  const even = { kind: 'vector', name: 'ids', shape: [2], width: 2, values: Float32Array.of(5, 6) };
  const ragged = { kind: 'text', name: 'ids', spells: 'json', values: ['[1]', '[2,3,4]'] };
  const joined = rearrange([
    { file: 'a', column: even, length: 1 },
    { file: 'b', column: ragged, length: 2 },
  ]);
  expect(joined).toMatchObject({ spells: 'json', values: ['[5,6]', '[1]', '[2,3,4]'] });
});
