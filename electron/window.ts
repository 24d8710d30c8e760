import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, nativeTheme } from 'electron';

const icon = fileURLToPath(new URL('../../assets/icon.png', import.meta.url));
const preload = fileURLToPath(new URL('preload.cjs', import.meta.url));

export function createWindow(): BrowserWindow {
  if (!app.isPackaged) app.dock?.setIcon(icon);
  return new BrowserWindow({
    title: 'Winnow',
    icon,
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    // Shown while the engine starts, so it should not flash white on a dark desktop.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
}
