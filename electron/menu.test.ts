import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import { expect, test } from 'vitest';
import type { MenuCommand } from '../protocol/shell.ts';
import { menuTemplate } from './menu.ts';

async function commandsFrom(label: string, chosen: string[] = []): Promise<MenuCommand[]> {
  const sent: MenuCommand[] = [];
  const [file] = menuTemplate('linux', (command) => sent.push(command), {
    choosePaths: async () => chosen,
  });
  const item = (file.submenu as MenuItem[]).find((item) => item.label === label);
  await (item?.click as () => unknown)();
  return sent;
}

test.each([
  ['Open…', 'open'],
  ['Try the Sample', 'open-sample'],
  ['Export…', 'export'],
  ['Close Dataset', 'close-dataset'],
])('%s sends %s', async (label, type) => {
  expect(await commandsFrom(label)).toEqual([{ type }]);
});

test('Open Folder… sends the chosen folder, or nothing if it is dismissed', async () => {
  const paths = ['/pictures'];
  expect(await commandsFrom('Open Folder…', paths)).toEqual([{ type: 'open-paths', paths }]);
  expect(await commandsFrom('Open Folder…')).toEqual([]);
});
