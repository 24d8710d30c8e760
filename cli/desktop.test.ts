import { EventEmitter } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { handOver } from '../electron/launch-arguments.ts';
import { shellStartedLine } from '../protocol/calls/shell.ts';
import { launchDesktopOn, type Machine } from './desktop.ts';
import { addServe } from './serve.ts';

const starts = `console.log(${JSON.stringify(shellStartedLine)});`;
const lingers = 'setTimeout(() => {}, 60_000);';

let folder: string;
let logged: string;
let signals: EventEmitter;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'winnow-electron-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  logged = '';
  signals = new EventEmitter();
});

function launch(changes: Partial<Machine> = {}, serveArguments: string[] = []) {
  return launchDesktopOn(serveArguments, {
    platform: 'linux',
    env: { PATH: process.env.PATH, DISPLAY: ':0', ELECTRON_RUN_AS_NODE: '1' },
    isRoot: false,
    electronFolder: folder,
    downloadLimitMs: 30_000,
    signals,
    log: (text) => (logged += text),
    ...changes,
  });
}

function writeBinary(script: string, { installed = true } = {}): string {
  const binary = join(folder, 'dist', 'electron');
  mkdirSync(join(folder, 'dist'));
  writeFileSync(binary, `#!/usr/bin/env node\n${script}`, { mode: 0o755 });
  if (installed) writeFileSync(join(folder, 'path.txt'), 'electron');
  return binary;
}

function writeInstaller(script: string): void {
  writeFileSync(join(folder, 'install.js'), script);
}

test.each<[Partial<Machine>, string]>([
  [{ env: {} }, 'there is no display'],
  [{ isRoot: true }, "Electron's sandbox does not run as root"],
  [{ electronFolder: undefined }, 'the electron package is not installed'],
])('%j: %s', async (changes, reason) => {
  expect(await launch(changes)).toEqual({ ran: false, reason });
});

test('a failed download is a reason', async () => {
  writeInstaller('throw new Error("offline")');
  expect(await launch()).toEqual({
    ran: false,
    reason: expect.stringMatching(/^Electron could not be downloaded/),
  });
});

test('a download that hangs is ended, and the next launch does not wait for another', async () => {
  const tooLong = { ran: false, reason: expect.stringContaining('took too long') };
  writeInstaller(lingers);
  expect(await launch({ downloadLimitMs: 10 })).toEqual(tooLong);
  writeInstaller('');
  expect(await launch()).toEqual(tooLong);
});

describe.skipIf(process.platform === 'win32')('with a script in the place of Electron', () => {
  test('passes the arguments and a stock Node, and gives back the exit code', async () => {
    writeBinary(`
      const { WINNOW_NODE, ELECTRON_RUN_AS_NODE } = process.env;
      const args = process.argv.slice(2);
      console.error(JSON.stringify({ args, WINNOW_NODE, ELECTRON_RUN_AS_NODE }));
      ${starts}
      process.exitCode = 3;`);
    expect(await launch({}, ['my rows.csv', '--no-cache'])).toEqual({ ran: true, exitCode: 3 });
    expect(JSON.parse(logged)).toEqual({
      args: [expect.stringMatching(/electron\/main\.js$/), '--', 'my rows.csv', '--no-cache'],
      WINNOW_NODE: process.execPath,
    });
  });

  test.each<[NodeJS.Platform, NodeJS.ProcessEnv]>([
    ['linux', { WAYLAND_DISPLAY: 'wayland-0' }],
    ['darwin', {}],
  ])('%s with %j has a display', async (platform, env) => {
    writeBinary(starts);
    const changes = { platform, env: { ...env, PATH: process.env.PATH } };
    expect(await launch(changes)).toEqual({ ran: true, exitCode: 0 });
  });

  test('runs the installer when the binary is absent', async () => {
    writeBinary(starts, { installed: false });
    writeInstaller(`require('node:fs').writeFileSync(__dirname + '/path.txt', 'electron');`);
    expect(await launch()).toEqual({ ran: true, exitCode: 0 });
  });

  test('a second launch, which exits at once, has run', async () => {
    writeBinary('');
    expect(await launch()).toEqual({ ran: true, exitCode: 0 });
  });

  test.each([
    ['error while loading shared libraries: libnss3.so: no file', 'needs the library libnss3.so'],
    ['[FATAL:setuid_sandbox_host.cc] The SUID sandbox helper', 'sandbox cannot start'],
    ['[ERROR:ozone_platform_x11.cc] Missing X server or $DISPLAY', 'display cannot be opened'],
    ['something new', 'stopped as it started (exit code 127)'],
  ])('dying at the start with "%s" is a quiet reason', async (stderr, reason) => {
    writeBinary(`console.error(${JSON.stringify(stderr)}); process.exitCode = 127;`);
    expect(await launch()).toEqual({ ran: false, reason: expect.stringContaining(reason) });
    expect(logged).toBe('');
  });

  test('a binary that cannot be executed is a reason', async () => {
    chmodSync(writeBinary(starts), 0o644);
    expect(await launch()).toEqual({ ran: false, reason: 'Electron could not be run (EACCES)' });
  });

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s is forwarded, and is not taken for a failed start', async (signal, exitCode) => {
    writeBinary(lingers);
    const launched = launch();
    await expect.poll(() => signals.listenerCount(signal)).toBe(1);
    signals.emit(signal, signal);
    expect(await launched).toEqual({ ran: true, exitCode });
    expect(signals.eventNames()).toEqual([]);
  });
});

test("a second launch's hand-over knows which of serve's flags take a value", () => {
  const program = new Command();
  addServe(program);
  for (const { long = '', required } of program.commands[0].options) {
    const serveArguments = [long, ...(required ? ['value'] : []), 'a.csv'];
    const [first] = handOver({ serveArguments, files: [] }, '.').paths;
    expect(first, long).toBe(resolve('a.csv'));
  }
});
