import { expect, test } from 'vitest';
import { EngineProcess } from './engine-process.ts';
import {
  endsWithStdin,
  engineRunning,
  isRunning,
  lingers,
  listens,
  pidIn,
} from './engine.fixture.ts';

const startsWorker = `
  const worker = require('node:child_process')
    .spawn(process.execPath, ['-e', ${JSON.stringify(lingers)}], { stdio: 'inherit' });
  console.log('http://127.0.0.1:4000/#token=' + worker.pid);`;

test('gives the URL, passes stderr on, and stops the engine by closing its stdin', async () => {
  let logged = '';
  const script = `console.error('a warning'); ${listens} ${endsWithStdin}`;
  const engine = new EngineProcess(engineRunning(script, { log: (text) => (logged += text) }));
  const url = await engine.url;
  await engine.stop();
  expect(await engine.ended).toContain('exited with code 0');
  expect(isRunning(pidIn(url))).toBe(false);
  expect(logged).toBe('a warning\n');
});

test('kills an engine that ignores its stdin, and its workers', async () => {
  const engine = new EngineProcess(engineRunning(startsWorker, { graceMs: 10 }));
  const worker = pidIn(await engine.url);
  expect(isRunning(worker)).toBe(true);
  await engine.stop();
  await expect.poll(() => isRunning(worker), { timeout: 30_000 }).toBe(false);
});

test('leaves no worker behind when the engine crashes', async () => {
  const engine = new EngineProcess(engineRunning(`${startsWorker} process.exit(3);`));
  const worker = pidIn(await engine.url);
  expect(await engine.ended).toBe('The engine exited with code 3.');
  await expect.poll(() => isRunning(worker), { timeout: 30_000 }).toBe(false);
});

test('the cause ends with the last of stderr, however much came before', async () => {
  const script = `console.error('x'.repeat(1e5) + 'Port 80 is taken.'); process.exitCode = 1;`;
  const cause = await new EngineProcess(engineRunning(script)).ended;
  expect(cause).toMatch(/^The engine exited with code 1\.\n\nx+Port 80 is taken\.$/);
  expect(cause.length).toBeLessThan(2000);
});

test('a missing Node is a cause, not a crash', async () => {
  const engine = new EngineProcess(engineRunning('', { node: 'winnow-no-such-node' }));
  expect(await engine.ended).toMatch(/could not start.*winnow-no-such-node/);
  await engine.stop();
});

test('a first line that is not a loopback URL ends the engine', async () => {
  const engine = new EngineProcess(engineRunning(`console.log('Hello'); ${endsWithStdin}`));
  expect(await Promise.race([engine.url, engine.ended])).toBe(
    'The engine printed "Hello" instead of its address.',
  );
});
