import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Cancelled } from '../../protocol/errors.ts';
import { DiskCache } from '../compute/disk-cache.ts';
import { Memo } from '../compute/memo.ts';
import { work, writeFiles } from '../curation.fixture.ts';
import { remember } from './signal.ts';

const key = { name: 'test', uses: ['labels'], parameters: 1 };
const newFolder = () => join(dirname(writeFiles({ a: '' })[0]), 'cache');
const contextIn = (folder, change = {}) => ({
  ...work(),
  pool: { features: { key: 'f' }, target: { key: 'l' } },
  seed: 0,
  memory: new Memo(4),
  disk: new DiskCache(folder),
  ...change,
});

test('a signal is made once for its content and parameters, across launches', async () => {
  const [folder, make] = [newFolder(), vi.fn(async () => Float32Array.of(1, 2))];
  await remember(contextIn(folder), key, make);
  expect(await remember(contextIn(folder, { seed: 5 }), key, make)).toEqual(Float32Array.of(1, 2));
  expect(make).toHaveBeenCalledTimes(1);
  await remember(
    contextIn(folder, { pool: { features: { key: 'f' }, target: { key: 'other' } } }),
    key,
    make,
  );
  await remember(
    contextIn(folder, { pool: { features: { key: 'other' }, target: { key: 'l' } } }),
    key,
    make,
  );
  await remember(contextIn(folder), { ...key, parameters: 2 }, make);
  expect(make).toHaveBeenCalledTimes(4);
});

test('a corrupt entry or an unwritable folder is only a miss', async () => {
  const folder = newFolder();
  await remember(contextIn(folder), key, async () => 1);
  writeFileSync(join(folder, readdirSync(folder)[0]), 'damaged'.repeat(9));
  expect(await remember(contextIn(folder), key, async () => 2)).toBe(2);
  expect(await remember(contextIn(join(folder, '..', 'a', 'b')), key, async () => 3)).toBe(3);
});

test('cancelling one job does not fail another that waits for the same signal', async () => {
  const context = contextIn(newFolder());
  const cancelled = remember(context, key, () => Promise.reject(new Cancelled()));
  const waiting = remember({ ...context, ...work() }, key, async () => 7);
  await expect(cancelled).rejects.toThrow('Cancelled');
  expect(await waiting).toBe(7);
});

test('a cached signal still tells what it once took', async () => {
  const [folder, spared] = [newFolder(), new Map()];
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  await remember(contextIn(folder), key, async () => clock.mockReturnValue(3000) && 1);
  await remember(contextIn(folder, { spared }), key, async () => 2);
  clock.mockRestore();
  expect([...spared.values()]).toEqual([3]);
});
