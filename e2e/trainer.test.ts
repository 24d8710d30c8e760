import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { clientOf } from './served.fixture.ts';
import { isAlive, linesIn, SCRIPT, STUBBORN } from './trainer.fixture.ts';
import { animalsCsv, indicesIn, main, workspace } from './winnow.fixture.ts';

const places = [];
afterAll(() => places.forEach((place) => place.remove()));

function placeWith(script, variables?) {
  const place = workspace(undefined, variables);
  places.push(place);
  place.write('animals.csv', animalsCsv(200));
  place.write('my train.cjs', script);
  return place;
}

const NODE = `"${process.execPath}" "my train.cjs"`;
const compare = (place, words, ...flags) =>
  place.run('compare', 'animals.csv', '--seeds', '1', '--trainer', `${NODE} ${words}`, ...flags);
const RANDOM = ['--methods', 'random', '--budgets', '20'];

test('a script judges, resumes from the cache, and runs again once it is edited', () => {
  const place = placeWith(SCRIPT, {
    WINNOW_API_KEY: 'secret',
    WINNOW_CACHE_GB: '0.000001',
    MINE: 'kept',
  });
  const calls = () => linesIn(place.path('calls.jsonl'));
  const chosen = place.run('select', 'animals.csv', '-m', 'random', '-b', '20').stdout;
  const first = compare(place, '{rows} {seed} 200:0 calls.jsonl', ...RANDOM, '--json');
  expect(first.status).toBe(0);
  expect(calls()[0].rows).toEqual(indicesIn(chosen));
  expect(JSON.parse(first.stdout)).toMatchObject([
    { method: 'random', accuracy: 0.02, loss: 0.05, failed: 0, judge: 'node my train.cjs' },
    { method: 'all', rows: 200, accuracy: null, seeds: 0, failed: 1 },
  ]);
  expect(first.stderr).toMatch(
    /All rows, seed 0: failed\n.*exited with code 1[^]*\| Error: <b>out of memory/,
  );
  expect(readFileSync(/The whole log: (.*)/.exec(first.stderr)[1], 'utf8')).toMatch(
    /^epoch 1 of 1/,
  );

  const { env } = calls()[0];
  expect(env).toMatchObject({ MINE: 'kept', WINNOW_SEED: '0', WINNOW_COUNT: '20' });
  expect(
    Object.keys(env).filter((name) => /API_KEY|^NVIDIA_TF32|^ORT_|^NODE_CHANNEL|_OWN_/.test(name)),
  ).toEqual([]);

  const again = compare(place, '{rows} {seed} 200:0 calls.jsonl', ...RANDOM, '--metric', 'loss');
  expect(again.stdout).toContain('Of 2 trials, 1 came from the cache and 1 failed.');
  expect(again.stdout).toMatch(/random +20 +0\.0500 +0\.0200/);
  expect(calls()).toHaveLength(3);

  place.write('my train.cjs', SCRIPT.replace('/ 1000', '/ 2000'));
  const edited = compare(place, '{rows} {seed} 200:0 calls.jsonl', ...RANDOM, '--json');
  expect(JSON.parse(edited.stdout)[0]).toMatchObject({ accuracy: 0.01, cached: 0 });
});

test('a subset competes with its weights, and metrics may come in a file after a flood', () => {
  const place = placeWith(`
    const fs = require('node:fs');
    const weights = fs.readFileSync(process.env.WINNOW_WEIGHTS, 'utf8').trim().split('\\n');
    fs.writeFileSync(process.env.WINNOW_METRICS, JSON.stringify({ first: Number(weights[0]) }));
    console.log('{"first": -1}');
    if (weights.length > 2) process.stdout.write(Buffer.alloc(2 ** 26, 'x')), (process.exitCode = 3);
  `);
  place.write('mine.csv', 'index,weight\n5,2.5\n9,1\n');
  const { stdout, stderr } = compare(place, '', '--subset', 'mine.csv', '--json');
  expect(JSON.parse(stdout).map(({ method, rows, first }) => [method, rows, first])).toEqual([
    ['random', 2, 1],
    ['mine', 2, 2.5],
    ['all', 200, null],
  ]);
  expect(stderr.length).toBeLessThan(2000);
  expect(statSync(/The whole log: (.*)/.exec(stderr)[1]).size).toBeGreaterThan(2 ** 26);
  expect(compare(place, '', '--subset', 'mine.csv', '-o', 'mine.csv').status).not.toBe(0);
});

test('what cannot work is one message, and the command fails if every trial does', () => {
  const place = placeWith(
    `process.env.WINNOW_COUNT > 20 ? process.kill(process.pid, 'SIGKILL') : console.log("{'a': 1}")`,
  );
  const missing = place.run('compare', 'none.csv', ...RANDOM, '--trainer', 'no-such-program x');
  expect([missing.status, missing.stderr.trim().split('\n')]).toEqual([
    2,
    [expect.stringContaining('"no-such-program" was not found')],
  ]);
  expect(compare(place, '{test_rows}', ...RANDOM).stderr).toContain('has no test split');

  const { status, stdout, stderr } = compare(place, '', ...RANDOM);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/print\(dict\) is not JSON[^]*ended by SIGKILL[^]*Every trial failed/);
});

async function threeStarted(place) {
  const pids = () => linesIn(place.path('pids.txt'));
  await expect.poll(() => pids().length, { timeout: 60_000 }).toBe(3);
  return pids();
}

const allEnd = (pids) => expect.poll(() => pids.filter(isAlive), { timeout: 20_000 }).toEqual([]);

test('Ctrl-C ends the whole tree, also what ignores SIGTERM or has left the group', async () => {
  const place = placeWith(STUBBORN);
  const words = [main, 'compare', 'animals.csv', ...RANDOM, '--no-cache', '--trainer', NODE];
  const env = { ...process.env, TMPDIR: place.folder };
  const command = spawn(process.execPath, words, {
    cwd: place.folder,
    env,
    detached: true,
    stdio: 'ignore',
  });
  const pids = await threeStarted(place);
  process.kill(-command.pid, 'SIGINT');
  await allEnd(pids);
});

test('a server runs only a confirmed command, and ends it on a hang-up or when it is killed', async () => {
  const place = placeWith(STUBBORN);
  const server = await place.start('serve', 'animals.csv', '--no-open');
  try {
    const client = clientOf(server);
    const { id } = await client.current();
    const { confirmed, program, ...trainer } = await client.resultOf(id, 'checkTrainer', {
      command: NODE,
    });
    const request = { methods: [], budgets: [{ count: 20 }], seeds: 1, trainer };
    await client.resultOf(id, 'confirmTrainer', { command: `${NODE} 1` });
    await expect(client.resultOf(id, 'compare', request)).rejects.toThrow('has not been confirmed');
    expect([confirmed, existsSync(place.path('pids.txt'))]).toEqual([false, false]);

    await client.resultOf(id, 'confirmTrainer', trainer);
    const hangUp = new AbortController();
    for await (const { running } of await client.replies(id, 'compare', request, hangUp.signal))
      if (running?.[0]?.line === 'all three are up') break;
    hangUp.abort();
    await allEnd(await threeStarted(place));
    await expect.poll(() => readdirSync(place.path('cache/trials/runs'))).toEqual([]);

    place.write('pids.txt', '');
    void client.call(id, 'compare', request).catch(() => {});
    const pids = await threeStarted(place);
    server.child.kill('SIGKILL');
    await allEnd(pids);
  } finally {
    await server.stop();
  }
});
