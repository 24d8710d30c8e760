import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fingerprintOf } from '../../worker/dataset/sources/source-fingerprint.ts';
import { emptyFolder } from './contents.fixture.ts';
import { findSources } from './relink.ts';

async function sourcesIn(folder, names) {
  mkdirSync(folder);
  for (const name of names) writeFileSync(join(folder, name), name);
  const paths = names.map((name) => join(folder, name));
  return Promise.all(
    paths.map(async (path) => ({ path, part: 'data', ...(await fingerprintOf(path)) })),
  );
}

test('locating one source finds those that moved with it', async () => {
  const root = emptyFolder();
  const saved = await sourcesIn(join(root, 'old'), ['x.npy', 'y.npy']);
  renameSync(join(root, 'old'), join(root, 'new'));
  const project = join(root, 'p.winnow');
  expect((await findSources(project, saved)).troubles).toHaveLength(2);
  expect(await findSources(project, saved, { 1: join(root, 'new', 'y.npy') })).toMatchObject({
    sources: [{ path: join(root, 'new', 'x.npy') }, { path: join(root, 'new', 'y.npy') }],
    troubles: [],
  });
});

test('a file beside the project is taken only if it is the same one', async () => {
  const root = emptyFolder();
  const saved = await sourcesIn(join(root, 'old'), ['x.npy', 'y.npy']);
  renameSync(join(root, 'old'), join(root, 'new'));
  writeFileSync(join(root, 'new', 'y.npy'), 'other');
  const { troubles } = await findSources(join(root, 'new', 'p.winnow'), saved);
  expect(troubles).toMatchObject([{ position: 1, state: 'missing' }]);
});

test('a folder has changed when a picture has, but not for a note or a project put in it', async () => {
  const folder = join(emptyFolder(), 'pets');
  await sourcesIn(folder, ['a.png', 'b.png']);
  const before = await fingerprintOf(folder);
  for (const name of ['README.md', 'p.winnow', '.DS_Store']) writeFileSync(join(folder, name), '');
  expect(await fingerprintOf(folder, before)).toEqual(before);
  renameSync(join(folder, 'a.png'), join(folder, 'c.png'));
  expect((await fingerprintOf(folder, before)).sha256).not.toBe(before.sha256);
});
