import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import { expect, test } from 'vitest';
import type { MenuCommand } from '../protocol/calls/shell.ts';
import { menuTemplate } from './menu.ts';

function menuOf({ isPackaged = true, chosen = [] as string[] } = {}) {
  const sent: MenuCommand[] = [];
  const menus = menuTemplate({ platform: 'linux', isPackaged }, (command) => sent.push(command), {
    choosePaths: async () => chosen,
  });
  return { sent, items: menus.flatMap((menu) => [menu, ...((menu.submenu ?? []) as MenuItem[])]) };
}

async function commandsFrom(label: string, chosen: string[] = []): Promise<MenuCommand[]> {
  const { sent, items } = menuOf({ chosen });
  await (items.find((item) => item.label === label)?.click as () => unknown)();
  return sent;
}

test.each([
  ['Open…', 'open'],
  ['Try the Sample', 'open-sample'],
  ['Export…', 'export'],
  ['Save As…', 'save-as'],
  ['Close Project', 'close-dataset'],
  ['Command Palette', 'palette'],
  ['Keyboard Shortcuts', 'shortcuts'],
])('%s sends %s', async (label, type) => {
  expect(await commandsFrom(label)).toEqual([{ type }]);
});

test('Open Folder… sends the chosen folder, or nothing if it is dismissed', async () => {
  const paths = ['/pictures'];
  expect(await commandsFrom('Open Folder…', paths)).toEqual([{ type: 'open-paths', paths }]);
  expect(await commandsFrom('Open Folder…')).toEqual([]);
});

test('the keys for undo and redo are left to the page', () => {
  const undoing = menuOf().items.filter(({ role = '' }) => /^(undo|redo|editMenu)$/.test(role));
  expect(undoing.map((item) => item.registerAccelerator)).toEqual([false, false]);
});

test.each([true, false])('developer tools are hidden if packaged: %s', (isPackaged) => {
  const roles = menuOf({ isPackaged }).items.map(({ role }) => role);
  expect(roles.includes('toggleDevTools') || roles.includes('viewMenu')).toBe(!isPackaged);
});
