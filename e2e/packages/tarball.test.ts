import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { animalsCsv, workspace } from '../winnow.fixture.ts';
import { checkout, filesUnder, linkedCommand, testInstalled, typed } from './installed.fixture.ts';

const [packed, user] = [workspace(), workspace()];
const installed = user.path('node_modules/winnow-coresets');
const manual = readFileSync(join(checkout, 'docs/library.md'), 'utf8').replaceAll('\r', '');
const examples = [...manual.matchAll(/^```[jt]s\n(.*?)^```/gms)].map(([, code]) => code);

beforeAll(() => {
  typed(`npm pack --pack-destination "${packed.folder}"`, checkout);
  typed(`npm install "${packed.path(readdirSync(packed.folder)[0])}"`, user.folder);
});
afterAll(() => [packed, user].forEach((place) => place.remove()));

testInstalled(() => linkedCommand(user.folder));

test('no install script is needed, by Winnow or by what it brings', () => {
  const { packages } = JSON.parse(readFileSync(user.path('package-lock.json'), 'utf8'));
  expect(Object.keys(packages)).toContain('node_modules/sharp');
  expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript)).toEqual([]);
});

test("it has every platform's runtime and the licences, and no tests", () => {
  const files = filesUnder(installed);
  expect(files.flatMap((file) => /(\w+\/\w+)\/\w+\.node$/.exec(file)?.[1] ?? []).sort()).toEqual([
    'darwin/arm64',
    'linux/arm64',
    'linux/x64',
    'win32/arm64',
    'win32/x64',
  ]);
  expect(files.filter((file) => file.endsWith('LICENSE')).sort()).toEqual([
    'LICENSE',
    'assets/sample/LICENSE',
    'dist/node_modules/onnxruntime-common/LICENSE',
    'dist/node_modules/onnxruntime-node/LICENSE',
  ]);
  expect(files.filter((file) => /\.(test|spec|fixture)\./.test(file))).toEqual([]);
});

test("the manual's five lines run as they stand", () => {
  expect(examples[0].trim().split('\n')).toHaveLength(5);
  user.write('first.mjs', examples[0]);
  expect(typed('node first.mjs', user.folder)).toMatch(/^Int32Array\(600\)/);
});

test("the manual's examples compile strictly, with our declarations checked, and run", () => {
  user.write('animals.csv', animalsCsv(300));
  const files = examples.map((code, at) => user.write(`example-${at}.mts`, code));
  const misuse = `import { openDataset } from 'winnow-coresets';
    const dataset = await openDataset('sample');
    // @ts-expect-error A budget is not a number.
    await dataset.select({ method: 'auto', budget: 10 });
    // @ts-expect-error Nor is the result untyped.
    const kept: string = (await dataset.select({ method: 'auto' })).kept;`;
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    module: 'nodenext',
    lib: ['es2023'],
    types: [],
  };
  const project = { compilerOptions, files: [...files, user.write('misuse.mts', misuse)] };
  user.write('tsconfig.json', JSON.stringify(project));
  typed(`node "${join(checkout, 'node_modules/typescript/bin/tsc')}"`, user.folder);
  expect(examples.length).toBeGreaterThan(1);
  for (let at = 1; at < examples.length; at++) typed(`node example-${at}.mjs`, user.folder);
});
