import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { App, BrowserWindow, CommandLine, Dialog, IpcMain } from 'electron';
import { onTestFinished, vi } from 'vitest';
import { fakeContents, standIn } from './electron.fixture.ts';
import { endsWithStdin, listens } from './engine.fixture.ts';

export const patience = { timeout: 30_000, interval: 10 };

/** Notes its arguments, and refuses bad.csv as the real one would a file that it cannot read. */
const engineScript = `
  const words = process.argv.slice(2).join(' ');
  require('node:fs').appendFileSync(__filename + '.runs', words + '\\n');
  if (words.includes('bad.csv')) throw 'bad.csv: the file has no rows.';
  ${listens} ${endsWithStdin}`;

function standInElectron(folder: string, isFirst: boolean, buttons: string[]) {
  const webContents = fakeContents();
  let isOpen = true;
  const window = standIn<BrowserWindow>({
    webContents,
    isDestroyed: () => !isOpen,
    isMinimized: () => true,
    restore: vi.fn(),
    show: vi.fn(),
    close() {
      isOpen = false;
      webContents.emit('destroyed');
      app.emit('window-all-closed');
    },
  });
  const app = standIn<App>({
    isPackaged: true,
    getPath: () => folder,
    setPath: vi.fn(),
    setName: vi.fn(),
    enableSandbox: vi.fn(),
    commandLine: standIn<CommandLine>({ appendSwitch: vi.fn() }),
    requestSingleInstanceLock: vi.fn(() => isFirst),
    releaseSingleInstanceLock: vi.fn(),
    whenReady: async () => void app.emit('session-created', webContents.session),
    quit: vi.fn(() => void app.emit('will-quit', { preventDefault() {} })),
    exit: vi.fn(),
  });
  const showMessageBox = vi.fn(async (_window: unknown, box?: { buttons?: string[] }) => ({
    response: box?.buttons?.indexOf(buttons.shift() ?? 'Quit') ?? -1,
    checkboxChecked: false,
  }));
  const electron = {
    app,
    BrowserWindow: vi.fn<(options: unknown) => BrowserWindow>(function () {
      return window;
    }),
    dialog: standIn<Dialog>({ showMessageBox }),
    ipcMain: standIn<IpcMain>({ handle: vi.fn() }),
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: vi.fn() },
    nativeTheme: {},
  };
  return { electron, window, webContents, showMessageBox };
}

/** Runs the main module as a packaged app. The curator presses `buttons` in turn, and then Quit. */
export async function launch(words: string[], { isFirst = true, buttons = [] as string[] } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'winnow-shell-'));
  const script = join(folder, 'engine/dist/cli/main.js');
  mkdirSync(join(script, '..'), { recursive: true });
  writeFileSync(script, engineScript);
  symlinkSync(process.execPath, join(folder, 'engine/node'));

  const { electron, ...parts } = standInElectron(folder, isFirst, buttons);
  vi.resetModules();
  vi.doMock('electron', () => electron);
  const { argv } = process;
  Object.assign(process, { argv: ['Winnow', ...words], resourcesPath: folder });
  // Either would keep the engine from starting, if it were heeded.
  vi.stubEnv('WINNOW_NODE', join(folder, 'missing'));
  vi.stubEnv('NODE_OPTIONS', '--require ./missing.cjs');
  const stdout = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => {
    electron.app.quit();
    process.argv = argv;
    vi.unstubAllEnvs();
    for (const stream of [stdout, stderr]) stream.mockRestore();
    rmSync(folder, { recursive: true });
  });
  await import('./main.ts');

  const addresses = () =>
    vi
      .mocked(parts.webContents.loadURL)
      .mock.calls.flatMap(([url]) => (url === 'about:blank' ? [] : url));
  return {
    ...electron,
    ...parts,
    stdout,
    /** The arguments of each engine so far. */
    runs: () => readFileSync(`${script}.runs`, 'utf8').trimEnd().split('\n'),
    /** Lets the page of that engine finish loading, and gives its address. */
    async loaded(engine = 0) {
      await vi.waitUntil(() => addresses()[engine], patience);
      parts.webContents.emit('did-finish-load');
      return addresses()[engine];
    },
  };
}
