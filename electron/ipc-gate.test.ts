import type { IpcMain, IpcMainInvokeEvent, WebFrameMain } from 'electron';
import { expect, test, vi } from 'vitest';
import { standIn } from './electron.fixture.ts';
import { openIpcGate } from './ipc-gate.ts';

const origin = 'http://127.0.0.1:4000';
const ourFrame = standIn<WebFrameMain>({ origin, parent: null });

function ask(senderFrame: WebFrameMain | null, ...message: unknown[]): Promise<unknown> {
  const handle = vi.fn<IpcMain['handle']>();
  openIpcGate(
    { handle },
    { origin },
    {
      choosePaths: async (kind) => [`/chosen/${kind}`],
      chooseSavePath: async (name) => `/chosen/${name}`,
    },
  );
  return handle.mock.calls[0][1](standIn<IpcMainInvokeEvent>({ senderFrame }), ...message);
}

test('answers our page', async () => {
  expect(await ask(ourFrame, 'choosePaths', 'folder')).toEqual(['/chosen/folder']);
  expect(await ask(ourFrame, 'chooseSavePath', 'kept.csv')).toBe('/chosen/kept.csv');
});

test.each([
  ['a frame that is gone', null],
  ['another origin', standIn<WebFrameMain>({ origin: `${origin}1`, parent: null })],
  ['an inner frame', standIn<WebFrameMain>({ origin, parent: ourFrame })],
])('refuses %s', async (_name, frame) => {
  await expect(ask(frame, 'choosePaths', 'files')).rejects.toThrow('own page');
});

test.each([[[]], [['quit']], [['choosePaths', 'disks']], [['chooseSavePath', 7]]])(
  'refuses the request %j',
  async (message) => {
    await expect(ask(ourFrame, ...message)).rejects.toThrow('does not know');
  },
);
