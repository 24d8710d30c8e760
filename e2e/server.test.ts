import { spawnSync } from 'node:child_process';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { clientOf } from './served.fixture.ts';
import { animalsCsv, workspace } from './winnow.fixture.ts';

const { start, write, path, remove } = workspace();
afterAll(remove);
write('animals.csv', animalsCsv());

async function serve(...words) {
  const server = await start(...words, '--no-open');
  onTestFinished(server.stop);
  return clientOf(server);
}

const isRunning = (pid) =>
  /^[^Z]/.test(
    spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim(),
  );
const endless = { method: 'hypercore', parameters: { steps: 100_000, hidden: 1024 } };
const tenRows = { method: 'el2n', budget: { count: 10 } };
const unix = process.platform !== 'win32';

test('a malformed request or a bad file leaves the open dataset as it was', async () => {
  const { post, current, call } = await serve('serve', 'animals.csv');
  const before = await current();
  expect((await post(`datasets/${before.id}/select`, { method: 5 })).status).toBe(400);
  const { id } = await (
    await post('datasets', { paths: [write('bad.npy', 'not an array')] })
  ).json();
  expect((await call(id, 'open', {})).error).toEqual({
    kind: 'input',
    message: expect.stringContaining('bad.npy'),
  });
  expect(await current()).toEqual(before);
  expect((await call(before.id, 'select', tenRows)).result.kept).toHaveLength(10);
});

test('a job reports progress, and hanging up frees its threads', async () => {
  const { current, replies, call } = await serve(
    'serve',
    'animals.csv',
    '--threads',
    '1',
    '--no-cache',
  );
  const [{ id }, hangUp] = [await current(), new AbortController()];
  const first = await (await replies(id, 'fit', endless, hangUp.signal)).next();
  expect(first.value).toMatchObject({ type: 'progress', stage: expect.stringContaining('sphere') });
  hangUp.abort();
  expect((await call(id, 'select', tenRows)).result.kept).toHaveLength(10);
});

test.runIf(unix)(
  'a worker killed mid-job is reported, and the next call works with the edits',
  async () => {
    const { current, replies, call, workers } = await serve('serve', 'animals.csv');
    const { id } = await current();
    await call(id, 'edit', { step: { edit: { drop: [1, 2] } } });
    let [last, killed] = [undefined, false];
    for await (last of await replies(id, 'fit', endless))
      killed ||= process.kill(workers()[0], 'SIGKILL');
    expect(last.error.message).toMatch(/engine stopped unexpectedly/);
    expect((await call(id, 'select', tenRows)).result.kept).toHaveLength(10);
    expect((await call(id, 'summary', {})).result.edits).toMatchObject({
      dropped: 2,
      undo: 'drop 2 rows',
    });
  },
);

test.runIf(unix).each([
  ['its supervisor goes', (child) => child.stdin.end()],
  ['it is killed outright', (child) => child.kill('SIGKILL')],
])('a busy server leaves no process behind when %s', async (_name, end) => {
  const { server, current, replies, workers } = await serve('serve', 'animals.csv', '--supervised');
  await (await replies((await current()).id, 'fit', endless)).next();
  const [worker] = workers();
  expect(isRunning(worker)).toBe(true);
  end(server.child);
  await server.exited;
  await expect.poll(() => isRunning(worker), { timeout: 20_000 }).toBe(false);
});

test.runIf(process.platform === 'linux')(
  'without a display, winnow says so and serves the app',
  async () => {
    const { server, current } = await serve(path('animals.csv'));
    expect(server.stderr).toMatch(
      /^The desktop window cannot open \(.+\), so Winnow is served to a browser.\n/,
    );
    expect((await current()).paths).toEqual([path('animals.csv')]);
  },
);
