import { spawnSync } from 'node:child_process';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emptyFolder } from './contents.fixture.ts';
import { Lock } from './lock.ts';

test('a lock keeps others out until it is released, and only its owner removes it', () => {
  const folder = emptyFolder();
  const [first, second] = [0, 1].map(() => new Lock(join(folder, 'p.winnow')));
  first.hold();
  first.hold();
  second.release();
  expect(() => second.hold()).toThrow('p.winnow is open in another Winnow');
  first.release();
  second.hold();
  expect(() => first.hold()).toThrow('another Winnow');
  second.release();
  expect(readdirSync(folder)).toEqual([]);
});

const owner = (pid, host = hostname()) => JSON.stringify({ host, pid, launch: 'earlier' });
const deadPid = spawnSync(process.execPath, ['--version']).pid;

test.each([
  ['a running process', owner(process.ppid), 1, false],
  ['a process that has died', owner(deadPid), 1, true],
  ['an earlier launch with our process id', owner(process.pid), 1, true],
  ['a process id that has been given out again', owner(process.ppid), 120, true],
  ['another machine', owner(deadPid, 'elsewhere'), 1, false],
  ['another machine that has gone quiet', owner(deadPid, 'elsewhere'), 120, true],
  ['someone who never filled it in', '', 10, true],
])('the lock of %s', (_, text, silentSeconds, isTaken) => {
  const folder = emptyFolder();
  const [path, time] = [join(folder, '.p.winnow.lock'), Date.now() / 1000 - silentSeconds];
  writeFileSync(path, text);
  utimesSync(path, time, time);
  const lock = new Lock(join(folder, 'p.winnow'));
  if (!isTaken) expect(() => lock.hold()).toThrow('another Winnow');
  else lock.hold();
  lock.release();
  expect(readdirSync(folder)).toEqual(isTaken ? [] : ['.p.winnow.lock']);
});
