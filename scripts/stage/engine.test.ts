import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith } from '../set-up/project.fixture.ts';
import { stageEngine } from './engine.ts';

const bin = 'dist/node_modules/onnxruntime-node/bin/napi-v6';
const builds = ['darwin/arm64', 'linux/arm64', 'linux/x64', 'win32/arm64', 'win32/x64'];
const natives = {
  'mac-arm': { os: ['darwin'], cpu: ['arm64'] },
  'mac-intel': { os: ['darwin'], cpu: ['x64'] },
  linux: { os: ['linux'], cpu: ['x64'], libc: ['glibc'] },
  musl: { os: ['linux'], cpu: ['x64'], libc: ['musl'] },
  windows: { os: ['win32'], cpu: ['x64'] },
};
const named = (...names) => Object.fromEntries(names.map((name) => [name, '1']));
const manifests = {
  '.': { dependencies: named('sharp', 'a', '@types/a'), devDependencies: named('tool') },
  'node_modules/sharp': { optionalDependencies: named(...Object.keys(natives), 'absent') },
  'node_modules/a': { dependencies: named('b', 'sharp') },
  'node_modules/a/node_modules/b': { dependencies: named('a') },
  'node_modules/a/node_modules/stray': {},
  'node_modules/b': {},
  'node_modules/tool': {},
  'dist/node_modules/onnxruntime-node': {},
  ...Object.fromEntries(Object.entries(natives).map(([name, is]) => [`node_modules/${name}`, is])),
};
const checkout = {
  ...Object.fromEntries([
    ...Object.entries(manifests).map(([at, is]) => [
      `${at}/package.json`,
      JSON.stringify({ name: at.split('/').pop(), version: '1.0.0', license: 'MIT', ...is }),
    ]),
    ...builds.map((build) => [`${bin}/${build}/binding.node`, '']),
  ]),
  ...named('LICENSE', 'assets/icon.png', 'dist/cli/main.js', 'dist/cli/main.d.ts'),
  ...named('dist/electron/main.js', 'node_modules/a/LICENSE', 'node_modules/a/a.js.map'),
};
const everywhere = [
  ...['LICENSE', 'assets/icon.png', 'dist/cli/main.js', 'package.json', 'node_modules/a/LICENSE'],
  ...['THIRD-PARTY-NOTICES.txt', 'dist/node_modules/onnxruntime-node/package.json'],
  ...['a', 'a/node_modules/b', 'sharp'].map((name) => `node_modules/${name}/package.json`),
];

test.each([
  ['linux', 'x64', 'linux', true],
  ['win32', 'x64', 'windows', true],
  ['darwin', 'arm64', 'mac-arm', true],
  ['darwin', 'x64', 'mac-intel', false],
])('%s %s gets what runs there, and nothing else', (platform, arch, native, hasRuntime) => {
  const engine = projectWith({});
  stageEngine(projectWith(checkout), engine, { platform, arch });
  const files = readdirSync(engine, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(engine, join(parentPath, name)).replaceAll('\\', '/'));
  const runtime = hasRuntime ? [`${bin}/${platform}/${arch}/binding.node`] : [];
  expect(files.sort()).toEqual(
    [...everywhere, ...runtime, `node_modules/${native}/package.json`].sort(),
  );
});

test('the notices have the terms of what is carried, from its licence file or its README', () => {
  const engine = projectWith({ 'NODE-LICENSE': 'Terms of Node' });
  const root = projectWith({
    ...checkout,
    'node_modules/a/LICENSE': 'Terms of a',
    'node_modules/linux/README.md':
      '# Linux\n\n## Licensing\n\nTerms of libvips\n\n## Use\n\nRun it',
    'node_modules/tool/LICENSE': 'Terms of a tool',
  });
  stageEngine(root, engine, { platform: 'linux', arch: 'x64' });
  const notices = readFileSync(join(engine, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toContain('Node.js\n\nTerms of Node\n');
  expect(notices).toContain('a 1.0.0 (MIT)\n\nTerms of a\n');
  expect(notices).toContain('linux 1.0.0 (MIT)\n\nTerms of libvips\n\n===');
  expect(notices).toContain('onnxruntime-node 1.0.0 (MIT)');
  expect(notices).toContain('GNU LESSER GENERAL PUBLIC LICENSE');
  expect(notices).not.toMatch(/Terms of a tool|musl 1/);
});

test('a missing dependency stops the staging', () => {
  const root = projectWith(checkout);
  rmSync(join(root, 'node_modules/sharp'), { recursive: true });
  expect(() => stageEngine(root, projectWith({}), process)).toThrow('sharp, which package.json');
});
