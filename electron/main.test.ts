import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { shellStartedLine } from '../protocol/calls/shell.ts';
import { isRunning, pidIn } from './engine.fixture.ts';
import { launch, patience } from './main.fixture.ts';
import { offlineSwitches } from './offline.ts';

const serve = 'serve --no-open --supervised';
const opening = (...paths: string[]) => ['winnow:command', { type: 'open-paths', paths }];

// The stand-in engine's Node is a link, which Windows lets few users make.
describe.skipIf(process.platform === 'win32')('the packaged app', () => {
  test('starts its own engine, behind a window that is locked down and offline', async () => {
    const shell = await launch(['--lang=de', '--', 'sample', '--seed', '3']);
    await shell.loaded();
    const { app, BrowserWindow, ipcMain, webContents } = shell;
    expect(shell.runs()).toEqual([`${serve} sample --seed 3`]);
    expect(shell.stdout).toHaveBeenCalledWith(`${shellStartedLine}\n`);
    expect(webContents.send).not.toHaveBeenCalled();
    expect(BrowserWindow.mock.lastCall?.[0]).toHaveProperty('webPreferences', {
      preload: expect.stringMatching(/preload\.cjs$/),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      devTools: false,
    });
    const { session } = webContents;
    const guards = [app.enableSandbox, ipcMain.handle, webContents.setWindowOpenHandler];
    for (const guard of [...guards, session.setPermissionRequestHandler])
      expect(guard).toHaveBeenCalledOnce();
    expect(session.setSpellCheckerLanguages).toHaveBeenCalledWith([]);
    const switches = vi.mocked(app.commandLine.appendSwitch).mock.calls;
    expect(switches).toEqual(Object.entries(offlineSwitches));
  });

  test('leaves a double-clicked file to the page, which can say what is wrong with it', async () => {
    const { loaded, runs, webContents } = await launch(['--lang=de', 'file:///my%20bad.csv']);
    await loaded();
    expect(runs()).toEqual([serve]);
    expect(webContents.send).toHaveBeenCalledExactlyOnceWith(...opening('/my bad.csv'));
  });

  test('opens a file that macOS announces before there is a page', async () => {
    const { app, loaded, webContents } = await launch([]);
    app.emit('open-file', { preventDefault() {} }, '/a.winnow');
    await loaded();
    await vi.waitFor(() => expect(webContents.send).toHaveBeenCalled(), patience);
    expect(webContents.send).toHaveBeenCalledExactlyOnceWith(...opening('/a.winnow'));
  });

  test('goes on without data that the engine refuses', async () => {
    const shell = await launch(['--', 'bad.csv'], { buttons: ['Continue'] });
    await shell.loaded();
    expect(shell.runs()).toEqual([`${serve} bad.csv`, serve]);
    expect(shell.showMessageBox).toHaveBeenCalledExactlyOnceWith(
      shell.window,
      expect.objectContaining({ detail: expect.stringContaining('the file has no rows') }),
    );
  });

  test('resumes after each death of the engine, until the curator quits', async () => {
    const buttons = ['Restart', 'Restart', 'Quit'];
    const { app, loaded, runs } = await launch(['--', '--', '-a.csv'], { buttons });
    for (const engine of [0, 1, 2]) process.kill(pidIn(await loaded(engine)), 'SIGKILL');
    await vi.waitFor(() => expect(app.exit).toHaveBeenCalledWith(1), patience);
    const resumed = `${serve} --resume -- -a.csv`;
    expect(runs()).toEqual([`${serve} -- -a.csv`, resumed, resumed]);
  });

  test("keeps the engine for the page's last save, then ends it and quits", async () => {
    const { app, loaded, window, showMessageBox } = await launch([]);
    const engine = pidIn(await loaded());
    window.close();
    expect(app.releaseSingleInstanceLock).toHaveBeenCalled();
    await delay(200);
    expect(isRunning(engine)).toBe(true);
    await vi.waitFor(() => expect(app.exit).toHaveBeenCalledExactlyOnceWith(0), patience);
    expect(isRunning(engine)).toBe(false);
    expect(showMessageBox).not.toHaveBeenCalled();
  });

  test('hands a second launch over to the first, whose window comes forward', async () => {
    const first = await launch([]);
    await first.loaded();
    const second = await launch(['--lang=de', '/a.winnow'], { isFirst: false });
    expect(second.app.quit).toHaveBeenCalled();
    expect(second.BrowserWindow).not.toHaveBeenCalled();

    const [[handedOver]] = vi.mocked(second.app.requestSingleInstanceLock).mock.calls;
    first.app.emit('second-instance', {}, [], '/', handedOver);
    expect(first.window.restore).toHaveBeenCalled();
    expect(first.window.show).toHaveBeenCalled();
    expect(first.webContents.send).toHaveBeenCalledExactlyOnceWith(...opening('/a.winnow'));
  });
});
