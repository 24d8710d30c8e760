import type { IpcMain } from 'electron';
import { z } from 'zod';
import type { RequestChannel, ShellRequests } from '../protocol/calls/shell.ts';
import type { Trusted } from './guards.ts';

const requestChannel: RequestChannel = 'winnow:request';

const requestSchema = z.union([
  z.tuple([z.literal('choosePaths'), z.enum(['files', 'folder'])]),
  z.tuple([z.literal('chooseSavePath'), z.string().max(4096)]),
]);

/** The only way from the page into the main process. It admits our server's top frame alone. */
export function openIpcGate(
  ipc: Pick<IpcMain, 'handle'>,
  trusted: Trusted,
  requests: ShellRequests,
): void {
  ipc.handle(requestChannel, async ({ senderFrame }, ...message: unknown[]) => {
    if (!senderFrame || senderFrame.parent !== null || senderFrame.origin !== trusted.origin) {
      throw new Error("The shell answers only Winnow's own page.");
    }
    const { data: request } = requestSchema.safeParse(message);
    if (!request) throw new Error('The shell does not know that request.');
    switch (request[0]) {
      case 'choosePaths':
        return requests.choosePaths(request[1]);
      case 'chooseSavePath':
        return requests.chooseSavePath(request[1]);
    }
  });
}
