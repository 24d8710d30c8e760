import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { _electron, test as base, chromium, expect } from '@playwright/test';
import { keptCount, settled } from '../window.fixture.ts';
import { workspace } from '../winnow.fixture.ts';

const checkout = fileURLToPath(new URL('../..', import.meta.url));

/** Looked for, never imported: importing the package starts a download. */
function electronProgram() {
  const folder = join(checkout, 'node_modules/electron');
  const pathFile = join(folder, 'path.txt');
  return existsSync(pathFile) ? join(folder, 'dist', readFileSync(pathFile, 'utf8')) : '';
}

function packedProgram() {
  const arch = process.arch === 'x64' ? '' : `-${process.arch}`;
  const programs = {
    darwin: `mac${arch}/Winnow.app/Contents/MacOS/Winnow`,
    linux: `linux${arch}-unpacked/winnow-desktop`,
    win32: `win${arch}-unpacked/Winnow.exe`,
  };
  return join(checkout, 'release/installers', programs[process.platform]);
}

function obstacleTo(program, remedy) {
  if (!existsSync(program)) return `There is no binary; \`${remedy}\` provides it.`;
  if (process.platform !== 'linux') return undefined;
  if (!process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return 'There is no display.';
  return process.getuid() === 0 ? "Electron's sandbox does not run as root." : undefined;
}

/** Skips the test where the program cannot run, unless WINNOW_REQUIRE_DESKTOP forbids that. */
function needs(program, remedy) {
  const obstacle = obstacleTo(program, remedy);
  if (obstacle && process.env.WINNOW_REQUIRE_DESKTOP) throw new Error(obstacle);
  test.skip(Boolean(obstacle), obstacle);
}

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
  async env({}, use) {
    const { path, remove } = workspace();
    const { ELECTRON_RUN_AS_NODE, ...inherited } = process.env;
    await use({
      ...inherited,
      WINNOW_CACHE_DIR: path('cache'),
      WINNOW_DATA_DIR: path('data'),
      XDG_CONFIG_HOME: path('config'),
    });
    remove();
  },
});

/** The sample gets a selection in a sandboxed page, and the engine ends with the app. */
async function expectWorking(page, quit) {
  await expect(page.getByTestId('kept-count')).toBeVisible({ timeout: 90_000 });
  await settled(page);
  expect(await keptCount(page)).toBeGreaterThan(0);
  const reach = await page.evaluate(() => [typeof window.winnowShell, typeof window.require]);
  expect(reach).toEqual(['object', 'undefined']);

  const { origin } = new URL(page.url());
  const isServing = () => fetch(origin).then(Boolean, () => false);
  expect(await isServing()).toBe(true);
  await quit();
  await expect.poll(isServing).toBe(false);
}

test('the shell runs in Electron', async ({ env }) => {
  needs(electronProgram(), 'npx install-electron');
  const app = await _electron.launch({
    executablePath: electronProgram(),
    args: [join(checkout, 'dist/electron/main.js'), '--', 'sample'],
    env: { ...env, WINNOW_NODE: process.execPath },
    chromiumSandbox: true,
  });
  try {
    await expectWorking(await app.firstWindow(), () => app.close());
  } finally {
    await app.close();
  }
});

// The launcher above needs Node's inspector, which a fuse has switched off here.
test('the packed app runs on the engine inside it', async ({ env }) => {
  needs(packedProgram(), 'npm run installers');
  const app = spawn(packedProgram(), ['--remote-debugging-port=0', '--', 'sample'], { env });
  const exited = once(app, 'exit');
  let log = '';
  app.stderr.on('data', (text) => (log += text));
  try {
    await expect.poll(() => log).toMatch(/ws:\S+\s/);
    const [context] = (await chromium.connectOverCDP(/ws:\S+/.exec(log)[0])).contexts();
    await expect.poll(() => context.pages().length).toBe(1);
    const [page] = context.pages();
    await expectWorking(page, () => page.close());
    expect(await exited).toEqual([0, null]);
  } finally {
    app.kill('SIGKILL');
    await test.info().attach('stderr', { body: log });
  }
});
