import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/set-up/chromium.mjs';

const noBackgroundNetworking = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];
// The map draws the same on every machine, with a GPU or without.
const softwareWebGl = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
// All else is drawn a third quicker without it.
const plainDrawing = [
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
];

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  workers: 2,
  timeout: 300_000,
  expect: { timeout: 90_000 },
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  use: {
    actionTimeout: 90_000,
    viewport: { width: 1440, height: 900 },
    launchOptions: {
      executablePath: await findChromium(),
      args: [...noBackgroundNetworking, ...softwareWebGl, ...plainDrawing],
    },
  },
});
