import type { BaseWindow } from 'electron';
import { expect, test, vi } from 'vitest';
import { dialogsFor } from './dialogs.ts';
import { standIn } from './electron.fixture.ts';

const window = standIn<BaseWindow>();
const native = { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn() };
const dialogs = dialogsFor(window, native);

test.each([
  ['files', ['openFile', 'multiSelections']],
  ['folder', ['openDirectory']],
] as const)('choosing %s', async (kind, properties) => {
  native.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: ['/data'] });
  expect(await dialogs.choosePaths(kind)).toEqual(['/data']);
  expect(native.showOpenDialog).toHaveBeenLastCalledWith(window, { properties });
});

test('a suggested name cannot name a folder, and a dismissed dialog gives null', async () => {
  native.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
  expect(await dialogs.chooseSavePath('T-shirt/top.csv')).toBeNull();
  expect(native.showSaveDialog.mock.lastCall?.[1].defaultPath).toBe('T-shirt-top.csv');
});

test.each([
  ['Animals.winnow', [{ name: 'Winnow project', extensions: ['winnow'] }]],
  ['kept.csv', []],
])('saving %s filters on %j', async (name, filters) => {
  native.showSaveDialog.mockResolvedValue({ canceled: false, filePath: `/work/${name}` });
  expect(await dialogs.chooseSavePath(name)).toBe(`/work/${name}`);
  expect(native.showSaveDialog.mock.lastCall?.[1].filters).toEqual(filters);
});

test.each([
  ['Restart', true],
  ['Quit', false],
])('the %s button', async (button, restarts) => {
  native.showMessageBox.mockImplementation(async (_window, { buttons }) => ({
    response: buttons.indexOf(button),
  }));
  expect(await dialogs.askToRestart('It crashed.')).toBe(restarts);
});
