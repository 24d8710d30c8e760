import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import type { IpcRenderer } from 'electron';
import ts from 'typescript';
import { expect, test, vi } from 'vitest';
import type { ShellBridge } from '../protocol/calls/shell.ts';
import { standIn } from './electron.fixture.ts';

const { outputText } = ts.transpileModule(
  readFileSync(new URL('preload.cts', import.meta.url), 'utf8'),
  {
    fileName: 'preload.cts',
    compilerOptions: { module: ts.ModuleKind.NodeNext, verbatimModuleSyntax: true },
  },
);

/** Runs the compiled preload as the sandbox does: a plain script that can require only Electron. */
function runPreload() {
  const window: Record<string, ShellBridge> = {};
  const ipcRenderer = standIn<IpcRenderer>({ invoke: vi.fn(async (...message) => message) });
  const electron = {
    ipcRenderer,
    contextBridge: { exposeInMainWorld: (key: string, api: ShellBridge) => (window[key] = api) },
    webUtils: { getPathForFile: (file: File) => `/dropped/${file.name}` },
  };
  const require = (name: string) => (name === 'electron' ? electron : expect.fail(name));
  runInNewContext(outputText, { require, exports: {} });
  return { bridge: window.winnowShell, ipcRenderer };
}

test('requests go to the gate, and a dropped file gives its path', async () => {
  const { bridge } = runPreload();
  expect(await bridge.choosePaths('files')).toEqual(['winnow:request', 'choosePaths', 'files']);
  expect(await bridge.chooseSavePath('a')).toEqual(['winnow:request', 'chooseSavePath', 'a']);
  expect(bridge.pathOf(new File([], 'rows.csv'))).toBe('/dropped/rows.csv');
});

test('a listener gets earlier commands, never the event, and nothing once it stops', () => {
  const { bridge, ipcRenderer } = runPreload();
  const listener = vi.fn();
  ipcRenderer.emit('winnow:command', 'event', { type: 'open-sample' });
  const stop = bridge.onMenuCommand(listener);
  ipcRenderer.emit('winnow:command', 'event', { type: 'export' });
  stop();
  ipcRenderer.emit('winnow:command', 'event', { type: 'open' });
  expect(listener.mock.calls).toEqual([[{ type: 'open-sample' }], [{ type: 'export' }]]);
});
