import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, dialog, ipcMain, Menu } from 'electron';
import { reportOf } from '../protocol/errors.ts';
import { shellStartedLine } from '../protocol/shell.ts';
import { dialogsFor } from './dialogs.ts';
import type { EngineCommand } from './engine-process.ts';
import { guardNavigation, guardPermissions } from './guards.ts';
import { openIpcGate } from './ipc-gate.ts';
import { handOver, serveArgumentsOf } from './launch-arguments.ts';
import { menuTemplate } from './menu.ts';
import { OpenRequests } from './open-requests.ts';
import { Page } from './page.ts';
import { Supervisor, type Display } from './supervisor.ts';
import { bringForward, createWindow } from './window.ts';

const serveArguments = serveArgumentsOf(process.argv);

function engineCommand(): EngineCommand {
  const node = process.env.WINNOW_NODE;
  if (!node) throw new Error('WINNOW_NODE is not set. Start the app with the winnow command.');
  const cli = fileURLToPath(new URL('../cli/main.js', import.meta.url));
  return {
    node,
    args: [cli, 'serve', '--no-open', '--supervised', ...serveArguments],
    graceMs: 5000,
    log: (text) => process.stderr.write(text),
  };
}

function openDisplay(openRequests: OpenRequests): Display {
  const window = createWindow();
  const announceStart = (): void => void process.stdout.write(`${shellStartedLine}\n`);
  const page = new Page(window.webContents, announceStart);
  const dialogs = dialogsFor(window, dialog);
  guardNavigation(window.webContents, page);
  guardPermissions(window.webContents.session, page);
  openIpcGate(ipcMain, page, dialogs);

  const template = menuTemplate(process.platform, (command) => page.send(command), dialogs);
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  openRequests.deliverTo((command) => {
    if (window.isDestroyed()) return;
    bringForward(window);
    if (command) page.send(command);
  });

  return {
    show: (url) => page.show(url),
    async offerRestart(cause) {
      announceStart();
      if (!window.isDestroyed()) await page.clear();
      return !window.isDestroyed() && dialogs.askToRestart(cause);
    },
  };
}

async function run(): Promise<void> {
  const openRequests = new OpenRequests(app);
  await app.whenReady();
  const supervisor = new Supervisor(engineCommand(), openDisplay(openRequests));
  // On macOS too: an engine without a window would only hold on to its memory.
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void supervisor.stop().then(() => app.exit(0));
  });
  if ((await supervisor.run()) === 'gave-up') app.exit(1);
}

// Run from a script, every Electron app would share one profile, and so one single-instance lock.
const profile = join(app.getPath('appData'), 'winnow-desktop');
mkdirSync(profile, { recursive: true });
app.setPath('userData', profile);
app.setName('Winnow');
app.enableSandbox();
// Without it, a machine with no GPU has no WebGL. It is unsafe only for pages that are not ours.
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
// The launcher holds the other end of these pipes, and the window may outlive it.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

if (app.requestSingleInstanceLock(handOver(serveArguments, process.cwd()))) {
  // Not awaited: Electron becomes ready only after this module has finished.
  run().catch((error: unknown) => {
    console.error(reportOf(error).message);
    app.exit(1);
  });
} else {
  app.quit();
}
