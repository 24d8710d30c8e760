import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { App, BrowserWindow, CommandLine } from 'electron';
import { expect, onTestFinished, test, vi } from 'vitest';
import { shellStartedLine } from '../protocol/shell.ts';
import { fakeContents, standIn } from './electron.fixture.ts';
import { endsWithStdin, isRunning, listens, pidIn } from './engine.fixture.ts';

const patience = { timeout: 30_000 };

/** Runs the main module against a stand-in Electron, with a script in the place of Node. */
async function launch({ isFirst }: { isFirst: boolean }) {
  const folder = mkdtempSync(join(tmpdir(), 'winnow-shell-'));
  const node = join(folder, 'node');
  const record = `require('node:fs').writeFileSync(__filename + '.args', process.argv.join(' '));`;
  writeFileSync(node, `#!/usr/bin/env node\n${record}${listens}${endsWithStdin}`, { mode: 0o755 });

  const app = standIn<App>({
    getPath: () => folder,
    setPath: vi.fn(),
    setName: vi.fn(),
    enableSandbox: vi.fn(),
    commandLine: standIn<CommandLine>({ appendSwitch: vi.fn() }),
    requestSingleInstanceLock: vi.fn(() => isFirst),
    whenReady: async () => undefined,
    quit: vi.fn(),
    exit: vi.fn(),
  });
  const webContents = fakeContents();
  const window = standIn<BrowserWindow>({
    webContents,
    isDestroyed: () => false,
    isMinimized: () => false,
    show: vi.fn(),
  });
  const BrowserWindow = vi.fn<(options: unknown) => BrowserWindow>(function () {
    return window;
  });
  vi.resetModules();
  vi.doMock('electron', () => ({
    app,
    BrowserWindow,
    dialog: {},
    ipcMain: { handle: vi.fn() },
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: vi.fn() },
    nativeTheme: {},
  }));

  const { argv } = process;
  process.argv = ['electron', 'main.js', '--', 'sample', '--seed', '3'];
  vi.stubEnv('WINNOW_NODE', node);
  const stdout = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => {
    process.argv = argv;
    vi.unstubAllEnvs();
    stdout.mockRestore();
    rmSync(folder, { recursive: true });
  });
  await import('./main.ts');
  return { app, BrowserWindow, window, webContents, stdout, node };
}

test.skipIf(process.platform === 'win32')('from launch to quit', async () => {
  const { app, BrowserWindow, window, webContents, stdout, node } = await launch({ isFirst: true });
  await vi.waitFor(() => expect(webContents.loadURL).toHaveBeenCalled(), patience);
  expect(readFileSync(`${node}.args`, 'utf8')).toMatch(
    /cli\/main\.js serve --no-open --supervised sample --seed 3$/,
  );
  expect(BrowserWindow.mock.lastCall?.[0]).toMatchObject({
    webPreferences: { contextIsolation: true, sandbox: true, nodeIntegration: false },
  });

  const paths = ['/rows.csv'];
  app.emit('second-instance', {}, [], '/', { paths });
  webContents.emit('did-finish-load');
  expect(stdout).toHaveBeenCalledWith(`${shellStartedLine}\n`);
  expect(window.show).toHaveBeenCalled();
  expect(webContents.send).toHaveBeenCalledWith('winnow:command', { type: 'open-paths', paths });

  app.emit('will-quit', { preventDefault() {} });
  await vi.waitFor(() => expect(app.exit).toHaveBeenCalledWith(0), patience);
  expect(isRunning(pidIn(vi.mocked(webContents.loadURL).mock.calls[0][0]))).toBe(false);
});

test('a second launch hands its data over and quits without a window', async () => {
  const { app, BrowserWindow } = await launch({ isFirst: false });
  expect(app.requestSingleInstanceLock).toHaveBeenCalledWith({ paths: ['sample'] });
  expect(app.quit).toHaveBeenCalled();
  expect(BrowserWindow).not.toHaveBeenCalled();
});
