import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { hdf5Of } from '../../worker/formats/hdf5/hdf5.fixture.ts';
import { clientOf } from '../served.fixture.ts';
import { animalsCsv, indicesIn, queriesCsv, shapeFolder, workspace } from '../winnow.fixture.ts';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
/** Intel Macs have no ONNX Runtime. */
const nativeDevice = `${process.platform} ${process.arch}` === 'darwin x64' ? 'wasm' : 'cpu';

/** Less what `npm run` has added, which would carry the checkout's settings along. */
const plainEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|ONNXRUNTIME_|NODE_PATH$)/.test(name)),
);

/** Runs a command line as a user would type it, and gives all that it printed. */
export function typed(line, cwd) {
  const options = { cwd, env: plainEnvironment, shell: true, encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(line, options);
  expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
  return stdout + stderr;
}

export const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(folder, join(parentPath, name)).replaceAll('\\', '/'));

/** The command that npm has linked. On Windows that is a batch file, so its script is run instead. */
export const linkedCommand = (folder) =>
  process.platform === 'win32'
    ? [process.execPath, join(folder, 'node_modules/winnow-coresets/dist/cli/main.js')]
    : [join(folder, 'node_modules/.bin/winnow')];

/** What any installed Winnow must do. `commandOf` gives its program and first arguments. */
export function testInstalled(commandOf, environment = plainEnvironment) {
  const setUp = () => {
    const place = workspace();
    onTestFinished(place.remove);
    const folders = { WINNOW_CACHE_DIR: place.path('cache'), WINNOW_DATA_DIR: place.path('data') };
    const options = { cwd: place.folder, env: { ...environment, ...folders } };
    const [program, ...first] = commandOf();
    const start = (...words) => spawn(program, [...first, ...words], options);
    const run = (...words) => {
      const { status, stdout, stderr } = spawnSync(program, [...first, ...words], options);
      expect(status, String(stderr)).toBe(0);
      return String(stdout);
    };
    return { ...place, run, start };
  };

  test('doctor finds the native device and the fallback in working order', () => {
    const { devices } = JSON.parse(setUp().run('doctor', '--json'));
    const usable = devices.filter((device) => device.usable).map((device) => device.kind);
    expect(usable).toEqual(expect.arrayContaining([nativeDevice, 'wasm']));
  });

  test('it selects on the native device', () => {
    const { write, run, path } = setUp();
    const flags = ['--method', 'el2n', '--budget', '30', '--device', nativeDevice];
    run('select', write('animals.csv', animalsCsv(300)), ...flags, '-o', 'kept.json');
    const { indices, recipe } = JSON.parse(readFileSync(path('kept.json'), 'utf8'));
    expect(new Set(indices).size).toBe(30);
    expect(recipe.device).toBe(nativeDevice);
  });

  test('it reads pictures', async () => {
    const { write, run } = setUp();
    for (const [name, bytes] of Object.entries(await shapeFolder())) write(name, bytes);
    expect(indicesIn(run('select', 'shapes', '--method=kcenter', '--budget=4'))).toHaveLength(4);
  });

  test('it keeps the parts of its packages that are loaded only when needed', async () => {
    const { write, run } = setUp();
    const texts = write('queries.csv', queriesCsv());
    run('select', texts, '--where', "language = 'en'", '-o', 'english.parquet');
    run('select', 'english.parquet', '--method=random', '--budget=9', '-o', 'nine.arrow');
    expect(JSON.parse(run('inspect', 'nine.arrow', '--json')).rows).toBe(9);
    const data = Float32Array.of(1, 2, 3, 4, 5, 6);
    write('rows.h5', await hdf5Of((h5) => h5.create_dataset({ name: 'x', data, shape: [3, 2] })));
    expect(JSON.parse(run('inspect', 'rows.h5', '--json')).rows).toBe(3);
  });

  test('it serves the app, with the sample open', async () => {
    const child = setUp().start('serve', 'sample', '--no-open', '--supervised');
    const exited = once(child, 'exit');
    try {
      const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
      const client = clientOf({ child, url: String(line).trim() });
      const page = await (await fetch(client.origin)).text();
      const script = await fetch(new URL(/<script.* src="(.+?)"/.exec(page)[1], client.origin));
      expect(script.headers.get('content-type')).toContain('javascript');
      const { id } = await client.current();
      const run = { method: 'random', budget: { percent: 10 } };
      expect((await client.resultOf(id, 'select', run)).kept).toHaveLength(600);
    } finally {
      child.stdin.end();
      await exited;
    }
  });
}
