import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { build, isBuilt } from './build.mjs';
import { onnxRuntimeFiles, projectWith, writeFiles } from './project.fixture.ts';

let root: string;

beforeEach(async () => {
  vi.spyOn(console, 'error').mockReturnValue();
  root = projectWith({
    ...onnxRuntimeFiles,
    'node_modules/typescript/bin/tsc': `
      const fs = require('node:fs');
      fs.mkdirSync('dist/cli', { recursive: true });
      fs.writeFileSync('dist/cli/main.js', '');`,
    'node_modules/vite/bin/vite.js': '',
    'scripts/set-up/bundle.mjs': '',
    'scripts/set-up/kernels.mjs': '',
    'worker/compute/random.ts': '',
    'dist/left-over.js': '',
  });
  await build(root);
});

test('a build starts from an empty dist and is then current', () => {
  expect(existsSync(join(root, 'dist/left-over.js'))).toBe(false);
  expect(isBuilt(root)).toBe(true);
});

test.skipIf(process.platform === 'win32')('the command is executable', () => {
  expect(statSync(join(root, 'dist/cli/main.js')).mode & 0o111).toBe(0o111);
});

test.each([
  ['worker/compute/random.ts', false],
  ['renderer/app.tsx', false],
  ['package-lock.json', false],
  ['worker/compute/random.test.ts', true],
  ['docs/manual.md', true],
])('after writing %s, the build is current: %s', (path, current) => {
  writeFiles(root, { [path]: 'changed' });
  expect(isBuilt(root)).toBe(current);
});

test('deleting a source makes the build stale', () => {
  rmSync(join(root, 'worker/compute/random.ts'));
  expect(isBuilt(root)).toBe(false);
});

test('a failed build shows what the tool printed and is not taken for current', async () => {
  writeFiles(root, { 'node_modules/vite/bin/vite.js': 'console.log("no entry"); process.exit(1)' });
  await expect(build(root)).rejects.toThrow('vite build failed.\nno entry');
  expect(isBuilt(root)).toBe(false);
});
