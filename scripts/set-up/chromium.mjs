import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { runQuietly } from './run-quietly.mjs';

const programNames = ['chromium', 'chromium-browser', 'google-chrome', 'chrome'];

/**
 * The browser for tests: the one WINNOW_CHROMIUM names, else one on PATH, else Playwright's own.
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {Promise<string | undefined>}
 */
export async function findChromium(env = process.env) {
  const chosen = env.WINNOW_CHROMIUM;
  if (chosen) {
    const path = isProgram(chosen) ? resolve(chosen) : findOnPath(chosen, env);
    if (!path) throw new Error(`WINNOW_CHROMIUM is ${chosen}, which is not a program.`);
    return path;
  }
  const onPath = programNames.map((name) => findOnPath(name, env)).find(Boolean);
  if (onPath) return onPath;
  // Imported late: this module is loaded before the dependencies are installed.
  const { chromium } = await import('@playwright/test');
  return [chromium.executablePath()].find(isProgram);
}

/**
 * @param {string} root
 * @returns {Promise<void>}
 */
export async function ensureChromium(root) {
  if (await findChromium()) return;
  console.error('Installing Chromium for the browser tests…');
  const canUseApt = process.getuid?.() === 0 && findOnPath('apt-get', process.env);
  let cause = '';
  try {
    await (canUseApt ? installWithApt() : installWithPlaywright(root));
  } catch (error) {
    if (error instanceof Error) cause = `${error.message}\n\n`;
  }
  if (await findChromium()) return;
  throw new Error(
    `${cause}The browser tests need Chromium or Chrome, and it could not be installed. ` +
      'Put one on PATH, or set WINNOW_CHROMIUM to its path.',
  );
}

/** @returns {Promise<void>} */
async function installWithApt() {
  const options = { env: { DEBIAN_FRONTEND: 'noninteractive' } };
  await runQuietly('apt-get update', ['apt-get', 'update'], options);
  const command = ['apt-get', 'install', '--yes', '--no-install-recommends', 'chromium'];
  await runQuietly('apt-get install', command, options);
}

/**
 * @param {string} root
 * @returns {Promise<void>}
 */
function installWithPlaywright(root) {
  const playwright = join(root, 'node_modules', '@playwright', 'test', 'cli.js');
  const command = [process.execPath, playwright, 'install', '--no-shell', 'chromium'];
  return runQuietly('playwright install', command);
}

/**
 * @param {string} name
 * @param {NodeJS.ProcessEnv} env
 * @returns {string | undefined}
 */
function findOnPath(name, env) {
  const file = process.platform === 'win32' && !name.endsWith('.exe') ? `${name}.exe` : name;
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, file)).find(isProgram);
}

/**
 * @param {string} path
 * @returns {boolean}
 */
function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
