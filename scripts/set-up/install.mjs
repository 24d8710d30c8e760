import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runQuietly } from './run-quietly.mjs';

/** @typedef {{ version?: string, optional?: boolean }} LockedPackage */

/**
 * Whether every locked package is there at its locked version, whichever command put it there.
 * Extra packages are allowed, and so is an absent optional one: most are for other platforms.
 * @param {string} root
 * @returns {boolean}
 */
export function isInstalled(root) {
  // npm writes this file last, so an interrupted install has none.
  if (!existsSync(join(root, 'node_modules', '.package-lock.json'))) return false;
  /** @type {{ packages: Record<string, LockedPackage> }} */
  const lock = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  return Object.entries(lock.packages).every(([folder, locked]) => {
    if (!folder.startsWith('node_modules/') || !locked.version) return true;
    const version = installedVersion(join(root, folder));
    return version === undefined ? locked.optional : version === locked.version;
  });
}

/**
 * @param {string} root
 * @returns {Promise<void>}
 */
export function install(root) {
  console.error('Installing dependencies…');
  const flags = [
    // No dependency needs its script, and our own `prepare` would start this set-up a second time.
    '--ignore-scripts',
    // Against settings that are inherited from the npm command that called us.
    '--include=dev --include=optional --no-dry-run --no-global',
    '--no-audit --no-fund --loglevel=error',
  ];
  // Through a shell, because npm is a batch file on Windows.
  return runQuietly('npm ci', [`npm ci ${flags.join(' ')}`], { cwd: root, shell: true });
}

/**
 * @param {string} folder
 * @returns {string | undefined} As a lock file spells it: no leading "v", no build metadata.
 */
function installedVersion(folder) {
  try {
    const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return version.replace(/^v|\+.*$/g, '');
  } catch {
    return undefined;
  }
}
