import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import type { MenuCommand, ShellRequests } from '../protocol/calls/shell.ts';

const separator: MenuItem = { type: 'separator' };

/**
 * The page undoes edits on the same keys, so these only show them; a text field needs no menu to
 * hear them. macOS always registers them, but gives the menu only a key that the page lets pass.
 */
const edit: MenuItem[] = [
  { role: 'undo', label: 'Undo Typing', registerAccelerator: false },
  { role: 'redo', label: 'Redo Typing', registerAccelerator: false },
  separator,
  { role: 'cut' },
  { role: 'copy' },
  { role: 'paste' },
  { role: 'selectAll', registerAccelerator: false },
];

export function menuTemplate(
  { platform, isPackaged }: { platform: NodeJS.Platform; isPackaged: boolean },
  send: (command: MenuCommand) => void,
  dialogs: Pick<ShellRequests, 'choosePaths'>,
): MenuItem[] {
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItem => ({
    label,
    accelerator,
    click: () => send(command),
  });
  const openFolder = async (): Promise<void> => {
    const paths = await dialogs.choosePaths('folder');
    if (paths.length > 0) send({ type: 'open-paths', paths });
  };
  const file: MenuItem[] = [
    item('Open…', { type: 'open' }, 'CmdOrCtrl+O'),
    { label: 'Open Folder…', accelerator: 'CmdOrCtrl+Shift+O', click: openFolder },
    item('Try the Sample', { type: 'open-sample' }),
    separator,
    item('Save As…', { type: 'save-as' }, 'CmdOrCtrl+Shift+S'),
    item('Export…', { type: 'export' }, 'CmdOrCtrl+E'),
    separator,
    item('Close Project', { type: 'close-dataset' }),
    { role: platform === 'darwin' ? 'close' : 'quit' },
  ];
  const view: MenuItem[] = [
    item('Command Palette', { type: 'palette' }, 'CmdOrCtrl+K'),
    separator,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'togglefullscreen' },
    separator,
    { role: 'reload' },
  ];
  if (!isPackaged) view.push({ role: 'toggleDevTools' });
  const menus: MenuItem[] = [
    { label: 'File', submenu: file },
    { label: 'Edit', submenu: edit },
    { label: 'View', submenu: view },
    { role: 'windowMenu' },
    { role: 'help', submenu: [item('Keyboard Shortcuts', { type: 'shortcuts' })] },
  ];
  return platform === 'darwin' ? [{ role: 'appMenu' }, ...menus] : menus;
}
