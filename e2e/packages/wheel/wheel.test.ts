import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { workspace } from '../../winnow.fixture.ts';
import { checkout, filesUnder, testInstalled, typed } from '../installed.fixture.ts';

const isWindows = process.platform === 'win32';
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const place = workspace();
const [withPip, withUv] = ['my env', 'my env of uv'].map(place.path);
const program = (environment, name) =>
  isWindows ? join(environment, 'Scripts', `${name}.exe`) : join(environment, 'bin', name);
const [python, winnow] = ['python', 'winnow'].map((name) => program(withPip, name));

/** Nothing is on its path, Node included. */
const bare = {
  PATH: '',
  SystemRoot: process.env.SystemRoot,
  WINNOW_CACHE_DIR: place.path('cache'),
  WINNOW_DATA_DIR: place.path('data'),
};
const options = { cwd: place.folder, env: bare, encoding: 'utf8' } as const;
const run = (...words) => spawnSync(words[0], words.slice(1), options);
let wheel;

beforeAll(() => {
  typed('npm run wheel', checkout);
  const wheels = readdirSync(join(checkout, 'release')).filter((name) => name.endsWith('.whl'));
  expect(wheels).toHaveLength(1);
  wheel = join(checkout, 'release', wheels[0]);
  typed(`${isWindows ? 'python' : 'python3'} -m venv "${withPip}"`, place.folder);
  typed(`"${python}" -m pip install --quiet --no-compile "${wheel}"`, place.folder);
});
afterAll(place.remove);

testInstalled(() => [winnow], bare);

test("it is for one platform, has the package's version, and is small enough for PyPI", () => {
  expect(wheel).toMatch(new RegExp(`winnow_coresets-${version}-py3-none-(manylinux|macosx|win)_`));
  expect(statSync(wheel).size).toBeLessThan(100e6);
  expect(run(python, '-m', 'winnow_coresets', '--version').stdout.trim()).toBe(version);
});

test('Python records, selects, audits and shows the window', () => {
  const { status, stdout, stderr } = run(python, join(import.meta.dirname, 'session.py'));
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    node: null,
    kept: 60,
    signalSource: expect.stringContaining('"run"'),
    wrongLabels: [...Array(12).keys()],
    page: expect.stringContaining('<title>Winnow</title>'),
  });
});

test('the command gives back exit codes and messages', () => {
  expect(run(winnow, 'select', '--no-such-flag').status).toBe(2);
  const { status, stderr } = run(winnow, 'inspect', 'no such.csv');
  expect([status, stderr]).toEqual([1, expect.stringContaining('no such.csv')]);
});

test.skipIf(isWindows).each(['SIGINT', 'SIGTERM', 'SIGKILL'] as const)(
  '%s reaches the server',
  async (signal) => {
    const child = spawn(winnow, ['serve', '--no-open'], options);
    const exited = once(child, 'exit');
    const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
    const { origin } = new URL(String(line));
    expect((await fetch(origin)).ok).toBe(true);
    child.kill(signal);
    await exited;
    await expect(fetch(origin)).rejects.toThrow();
  },
);

test('its metadata names every licence in its notices', () => {
  const read = (ending) => {
    const file = filesUnder(withPip).find((each) =>
      new RegExp(`winnow.*info/${ending}`).test(each),
    );
    return readFileSync(join(withPip, file), 'utf8');
  };
  const notices = read('licenses/THIRD-PARTY-NOTICES.txt');
  const named = /^License-Expression: (.*)/m.exec(read('METADATA'))[1].split(' AND ');
  const carried = [...notices.matchAll(/^(?:## )?\S+ (?:- )?\d+\.\d+\.\S+ \((.+)\)$/gm)]
    .flatMap(([, terms]) => terms.split(/ (?:AND|OR) /))
    .filter((licence) => !licence.startsWith('SEE LICENSE'));
  expect(carried).toContain('LGPL-3.0-or-later');
  expect(carried.filter((licence) => !named.includes(licence))).toEqual([]);
  expect(notices).toContain('Node.js is licensed for use');
  expect(read('licenses/LICENSE')).toContain('MIT License');
});

test('uv leaves the engine executable too', () => {
  typed(`"${python}" -m pip install --quiet uv`, place.folder);
  const uv = `"${program(withPip, 'uv')}" --quiet --no-cache`;
  typed(`${uv} venv --python "${python}" "${withUv}"`, place.folder);
  typed(`${uv} pip install --python "${withUv}" --no-deps "${wheel}"`, place.folder);
  expect(run(program(withUv, 'winnow'), '--version').stdout.trim()).toBe(version);
});
