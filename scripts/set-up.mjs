// Makes a clone ready to run, and does nothing when it already is. It runs before anything is
// installed, so it is plain JavaScript. Stdout is left to the command that follows it.
import { fileURLToPath } from 'node:url';
import { build, isBuilt } from './set-up/build.mjs';
import { ensureChromium } from './set-up/chromium.mjs';
import { install, isInstalled } from './set-up/install.mjs';
import { checkNodeVersion } from './set-up/node-version.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const flags = process.argv.slice(2);

if (flags.some((flag) => flag !== '--rebuild' && flag !== '--browser')) {
  console.error('Usage: node scripts/set-up.mjs [--rebuild] [--browser]');
  process.exit(2);
}

try {
  checkNodeVersion(process.versions.node);
  if (!isInstalled(root)) await install(root);
  if (flags.includes('--rebuild') || !isBuilt(root)) await build(root);
  if (flags.includes('--browser')) await ensureChromium(root);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
