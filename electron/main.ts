import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog, ipcMain, Menu } from 'electron';
import { shellStartedLine } from '../protocol/calls/shell.ts';
import { reportOf } from '../protocol/errors.ts';
import { dialogsFor } from './dialogs.ts';
import { engineCommand } from './engine-command.ts';
import { guardNavigation, guardPermissions } from './guards.ts';
import { openIpcGate } from './ipc-gate.ts';
import { commandFor, handOver, launchOf } from './launch-arguments.ts';
import { menuTemplate } from './menu.ts';
import { keepOffline } from './offline.ts';
import { OpenRequests } from './open-requests.ts';
import { Page } from './page.ts';
import { Supervisor, type Display } from './supervisor.ts';
import { bringForward, createWindow } from './window.ts';

/** The page sends its last save as it unloads, and the request outlives the window. */
const LAST_SAVE_MS = 500;

const { isPackaged } = app;
const launch = launchOf(process.argv, isPackaged);

function openDisplay(openRequests: OpenRequests): Display {
  const window = createWindow();
  const announceStart = (): void => void process.stdout.write(`${shellStartedLine}\n`);
  const page = new Page(window.webContents, announceStart);
  const dialogs = dialogsFor(window, dialog);
  guardNavigation(window.webContents, page);
  guardPermissions(window.webContents.session, page);
  openIpcGate(ipcMain, page, dialogs);

  const host = { platform: process.platform, isPackaged };
  const template = menuTemplate(host, (command) => page.send(command), dialogs);
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  openRequests.deliverTo((command) => {
    if (window.isDestroyed()) return;
    bringForward(window);
    if (command) page.send(command);
  });

  const opening = commandFor(handOver({ ...launch, serveArguments: [] }, process.cwd()));
  if (opening) page.send(opening);

  const takeDown = async (): Promise<boolean> => {
    announceStart();
    if (!window.isDestroyed()) await page.clear();
    return !window.isDestroyed();
  };
  return {
    show: (url) => page.show(url),
    offerRestart: async (cause) => (await takeDown()) && dialogs.askToRestart(cause),
    offerEmptyStart: async (cause) => (await takeDown()) && dialogs.askToStartEmpty(cause),
  };
}

async function run(): Promise<void> {
  const openRequests = new OpenRequests(app);
  await app.whenReady();
  const supervisor = new Supervisor(engineCommand(process, isPackaged), openDisplay(openRequests));
  // On macOS too: an engine without a window would only hold on to its memory.
  app.on('window-all-closed', () => app.quit());
  // Not `before-quit`, which comes before the page has unloaded.
  app.on('will-quit', (event) => {
    event.preventDefault();
    // A launch from now on needs a window of its own.
    app.releaseSingleInstanceLock();
    void supervisor.stop(LAST_SAVE_MS).then(() => app.exit(0));
  });
  if ((await supervisor.run(launch.serveArguments)) === 'gave-up') app.exit(1);
}

// Run from a script, every Electron app would share one profile, and so one single-instance lock.
const profile = join(app.getPath('appData'), 'winnow-desktop');
mkdirSync(profile, { recursive: true });
app.setPath('userData', profile);
app.setName('Winnow');
app.enableSandbox();
keepOffline(app);
// The launcher holds the other end of these pipes, and the window may outlive it.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

if (app.requestSingleInstanceLock(handOver(launch, process.cwd()))) {
  // Not awaited: Electron becomes ready only after this module has finished.
  run().catch((error: unknown) => {
    console.error(reportOf(error).message);
    app.exit(1);
  });
} else {
  app.quit();
}
