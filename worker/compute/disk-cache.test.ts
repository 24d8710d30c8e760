import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../curation.fixture.ts';
import { bytesCachedIn } from './cache-room.ts';
import { DiskCache } from './disk-cache.ts';
import { toShared } from './matrix.ts';

const large = Float32Array.from({ length: 17_000 }, (_, at) => at / 3);
const value = { parts: [{ large: large.subarray(1) }, Int32Array.of(7)], name: 'a', none: null };
const newFolder = () => join(writeFiles({ 'top/file': '' })[0], 'cache');

test('large arrays come back as they were, wherever they lie in a value', async () => {
  const cache = new DiskCache(newFolder());
  const rows = Int32Array.from(large);
  await cache.write('key', { ...value, rows: toShared(rows) });
  expect(await cache.read('key')).toEqual({ ...value, rows });
  expect(await cache.read('other')).toBeUndefined();
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -1)],
  ['changed in an array', (bytes) => bytes.fill(1, bytes.length - 1)],
  ['changed in its outline', (bytes) => bytes.fill(255, 32, 60)],
])('a file that is %s is a miss', async (_, damage) => {
  const folder = newFolder();
  await new DiskCache(folder).write('key', value);
  const path = join(folder, readdirSync(folder)[0]);
  writeFileSync(path, damage(readFileSync(path)));
  expect(await new DiskCache(folder).read('key')).toBeUndefined();
});

test('a full cache gives up what was used longest ago, and nothing that is not its own', async () => {
  const folder = newFolder();
  const cache = new DiskCache(folder, 4 * large.byteLength);
  const age = () => {
    for (const name of readdirSync(folder)) {
      const earlier = statSync(join(folder, name)).mtimeMs / 1000 - 2 * 60 * 60;
      utimesSync(join(folder, name), earlier, earlier);
    }
  };
  await cache.write('a', large);
  const draft = `${readdirSync(folder)[0]}.${randomUUID()}.part`;
  for (const name of ['thesis.txt', draft]) writeFileSync(join(folder, name), large);
  for (const key of ['b', 'c', 'd', 'e']) {
    age();
    await cache.read('a');
    await cache.write(key, large);
    expect(await bytesCachedIn(folder)).toBeLessThanOrEqual(4 * large.byteLength);
  }
  const held = async (key) => ((await cache.read(key)) ? key : '');
  expect((await Promise.all([...'abcde'].map(held))).join('')).toBe('ade');
  expect(readdirSync(folder).filter((name) => name.includes('.'))).toEqual(['thesis.txt']);
});

test('an entry larger than the whole cache is not written, and displaces nothing', async () => {
  const cache = new DiskCache(newFolder(), large.byteLength / 2);
  await cache.write('small', 7);
  await cache.write('large', large);
  expect([await cache.read('small'), await cache.read('large')]).toEqual([7, undefined]);
});

test('the cache may be deleted while it is in use', async () => {
  const folder = newFolder();
  const cache = new DiskCache(folder);
  await cache.write('key', 1);
  rmSync(folder, { recursive: true });
  expect(await cache.read('key')).toBeUndefined();
  await cache.write('key', 2);
  expect(await cache.read('key')).toBe(2);
});
