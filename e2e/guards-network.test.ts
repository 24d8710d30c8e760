import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { fenced, startOutside } from './guards.fixture.ts';
import { main, queriesCsv, shapeFolder, workspace } from './winnow.fixture.ts';

const outside = await startOutside();
afterAll(outside.close);

function fencedPlace() {
  const place = fenced(workspace(), { HF_ENDPOINT: outside.url });
  onTestFinished(place.remove);
  return place;
}

test('commands use no network, even for cells that hold addresses', () => {
  const { run, write, watched, attempts } = fencedPlace();
  const rows = queriesCsv().replaceAll('\n', `,${outside.url}/a.png\n`);
  write('queries.csv', rows.replace(`${outside.url}/a.png`, 'image'));
  for (const line of ['select queries.csv -m el2n -b 10 -o kept.parquet', 'encoders']) {
    expect(run(...line.split(' ')).status, line).toBe(0);
  }
  expect(watched()).toEqual(expect.arrayContaining(['main.js', 'thread']));
  expect(attempts()).toEqual([]);
});

test('the fence sees and stops a download that was asked for', () => {
  const { run, attempts } = fencedPlace();
  expect(run('encoders', '--download', 'minilm').status).toBe(1);
  expect(attempts()).toContain(`connect ${outside.port}`);
  expect(outside.connections).toBe(0);
});

test('the fence sees and stops a look-up', () => {
  const { attempts, variables } = fencedPlace();
  const script = `import { lookup } from 'node:dns/promises'; await lookup('localhost');`;
  const env = { ...process.env, ...variables };
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { env }).status).toBe(
    1,
  );
  expect(attempts()).toEqual(['lookup localhost']);
});

const canTrace = spawnSync('strace', ['-o', '/dev/null', 'true']).status === 0;

/** Makes every attempt at a socket fail, in native code too, and gives those for a network. */
async function socketsOf({ folder, path }, ...words) {
  const tracing = '-f --seccomp-bpf -e trace=socket -e inject=socket:error=EACCES -o trace.log';
  const env = { ...process.env, WINNOW_CACHE_DIR: path('cache') };
  const command = [...tracing.split(' '), process.execPath, ...words];
  await promisify(execFile)('strace', command, { cwd: folder, env });
  return readFileSync(path('trace.log'), 'utf8').match(/socket\(AF_INET.*/g) ?? [];
}

test.runIf(canTrace)('nor do ONNX Runtime and libvips, which the fence cannot see', async () => {
  const place = workspace();
  onTestFinished(place.remove);
  for (const [name, content] of Object.entries(await shapeFolder())) place.write(name, content);
  const select = 'select shapes -m el2n -b 6 --device cpu -o kept.zip'.split(' ');
  expect(await socketsOf(place, main, ...select)).toEqual([]);

  const reaching = `net.connect(${outside.port}, '127.0.0.1').on('error', () => {})`;
  expect(await socketsOf(place, '-e', reaching)).toHaveLength(1);
  expect(outside.connections).toBe(0);
});
