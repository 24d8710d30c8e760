import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { emptyFolder } from '../subset/exportable.fixture.ts';
import { writeOutput } from './write-file.ts';
import { writeFolder } from './write-folder.ts';

const bytes = Buffer.from('new');

/** A process that is stuck halfway through a file, a new folder and the empty folder `empty`. */
async function stuckWriter(folder, empty) {
  const script = `
    import { writeOutput } from '${new URL('write-file.ts', import.meta.url)}';
    import { writeFolder } from '${new URL('write-folder.ts', import.meta.url)}';
    const [folder, empty] = process.argv.slice(1);
    let waiting = 0;
    async function* stuck() {
      yield 'half';
      if (++waiting === 3) console.log('stuck');
      await new Promise(() => setInterval(() => {}, 1000));
    }
    async function* entries() { yield { name: 'a/b.txt', content: stuck() }; }
    writeOutput(folder + '/kept.txt', stuck(), []);
    writeFolder(folder + '/new', entries(), []);
    writeFolder(empty, entries(), []);`;
  const words = ['--import', 'tsx', '--input-type=module', '-e', script, folder, empty];
  const child = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  expect([readdirSync(folder).length, readdirSync(empty).length]).toEqual([2, 1]);
  return async (signal) => (child.kill(signal), (await once(child, 'exit'))[1]);
}

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM'])(
  '%s leaves no draft, and still ends the process',
  async (signal) => {
    const [folder, empty] = [emptyFolder(), emptyFolder()];
    const end = await stuckWriter(folder, empty);
    expect(await end(signal)).toBe(signal);
    expect([...readdirSync(folder), ...readdirSync(empty)]).toEqual([]);
  },
);

test("a killed writer's drafts go with the next write, and a living one's stay", async () => {
  const [folder, empty] = [emptyFolder(), emptyFolder()];
  const end = await stuckWriter(folder, empty);
  await writeOutput(join(folder, 'kept.txt'), bytes, []);
  expect(readdirSync(folder)).toHaveLength(3);

  await end('SIGKILL');
  await writeOutput(join(folder, 'kept.txt'), bytes, []);
  await writeFolder(
    empty,
    (async function* () {
      yield { name: 'c.txt', content: bytes };
    })(),
    [],
  );
  expect([readdirSync(folder), readdirSync(empty)]).toEqual([['kept.txt'], ['c.txt']]);
});

test("another machine's draft goes only once it is a day old", async () => {
  const folder = emptyFolder();
  const [fresh, old] = ['0', '1'].map(
    (digit) => `.winnow-00000000-9999999-${digit.repeat(36)}.part`,
  );
  for (const name of [fresh, old]) writeFileSync(join(folder, name), '');
  utimesSync(join(folder, old), 0, 0);
  await writeOutput(join(folder, 'kept.txt'), bytes, []);
  expect(readdirSync(folder).sort()).toEqual([fresh, 'kept.txt']);
});
