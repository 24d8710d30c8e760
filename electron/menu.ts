import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import type { MenuCommand, ShellRequests } from '../protocol/shell.ts';

export function menuTemplate(
  platform: NodeJS.Platform,
  send: (command: MenuCommand) => void,
  dialogs: Pick<ShellRequests, 'choosePaths'>,
): MenuItem[] {
  const openFolder = async (): Promise<void> => {
    const paths = await dialogs.choosePaths('folder');
    if (paths.length > 0) send({ type: 'open-paths', paths });
  };
  const file: MenuItem[] = [
    { label: 'Open…', accelerator: 'CmdOrCtrl+O', click: () => send({ type: 'open' }) },
    { label: 'Open Folder…', accelerator: 'CmdOrCtrl+Shift+O', click: openFolder },
    { label: 'Try the Sample', click: () => send({ type: 'open-sample' }) },
    { type: 'separator' },
    { label: 'Export…', accelerator: 'CmdOrCtrl+E', click: () => send({ type: 'export' }) },
    { type: 'separator' },
    { label: 'Close Dataset', click: () => send({ type: 'close-dataset' }) },
    { role: platform === 'darwin' ? 'close' : 'quit' },
  ];
  const menus: MenuItem[] = [
    { label: 'File', submenu: file },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
  ];
  return platform === 'darwin' ? [{ role: 'appMenu' }, ...menus] : menus;
}
