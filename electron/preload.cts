// A sandboxed preload is one CommonJS file that can require nothing but Electron.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import electron = require('electron');
import type {
  CommandChannel,
  MenuCommand,
  RequestChannel,
  ShellBridge,
  ShellRequests,
} from '../protocol/calls/shell.ts';

const { contextBridge, ipcRenderer, webUtils } = electron;
const requestChannel: RequestChannel = 'winnow:request';
const commandChannel: CommandChannel = 'winnow:command';

const listeners = new Set<(command: MenuCommand) => void>();
/** Commands that came before the page had started to listen. */
const unheard: MenuCommand[] = [];

function request<Name extends keyof ShellRequests>(name: Name): ShellRequests[Name] {
  return (argument: unknown) => ipcRenderer.invoke(requestChannel, name, argument);
}

// The event stays here: it would hand the page the whole of ipcRenderer.
ipcRenderer.on(commandChannel, (_event, command: MenuCommand) => {
  if (listeners.size === 0) unheard.push(command);
  for (const listener of [...listeners]) listener(command);
});

const bridge: ShellBridge = {
  choosePaths: request('choosePaths'),
  chooseSavePath: request('chooseSavePath'),
  pathOf: (file) => webUtils.getPathForFile(file),
  onMenuCommand(listener) {
    listeners.add(listener);
    for (const command of unheard.splice(0)) listener(command);
    return () => void listeners.delete(listener);
  },
};

contextBridge.exposeInMainWorld('winnowShell', bridge);
