import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isInstalled } from './install.mjs';
import { projectWith } from './project.fixture.ts';

const installed = {
  'package-lock.json': JSON.stringify({
    packages: {
      '': { version: '0.1.0' },
      'node_modules/a': { version: '1.0.0' },
      'node_modules/a/node_modules/b': { version: '2.0.0', dev: true },
      'node_modules/native': { version: '3.0.0', optional: true },
    },
  }),
  'node_modules/.package-lock.json': '{}',
  'node_modules/a/package.json': '{"version": "1.0.0"}',
  'node_modules/a/node_modules/b/package.json': '{"version": "v2.0.0"}',
};

test('a matching install is left alone, even with extra packages', () => {
  const extra = { 'node_modules/extra/package.json': '{"version": "1.0.0"}' };
  expect(isInstalled(projectWith({ ...installed, ...extra }))).toBe(true);
});

test.each(['a', 'native'])('another version of %s needs an install', (name) => {
  const changed = { [`node_modules/${name}/package.json`]: '{"version": "9.0.0"}' };
  expect(isInstalled(projectWith({ ...installed, ...changed }))).toBe(false);
});

test.each(['node_modules', 'node_modules/.package-lock.json', 'node_modules/a/node_modules/b'])(
  'a missing %s needs an install',
  (path) => {
    const root = projectWith(installed);
    rmSync(join(root, path), { recursive: true });
    expect(isInstalled(root)).toBe(false);
  },
);
