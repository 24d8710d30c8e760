// Builds the Python package, with the engine inside, for this machine's platform: npm run wheel
// The work is done by python/hatch_build.py, which also sets up the clone.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runQuietly } from './set-up/run-quietly.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const release = join(root, 'release');
const project = join(root, 'python');
const wheels = () => readdirSync(release).filter((name) => /^winnow_coresets-.*\.whl$/.test(name));

/** @type {(program: string, ...words: string[]) => boolean} */
const succeeds = (program, ...words) => spawnSync(program, words).status === 0;

/** @returns {string[]} The words with which pip or uv builds the wheel. */
function buildCommand() {
  const isFit = 'import pip, sys; sys.exit(sys.version_info < (3, 10))';
  const python = ['python3', 'python', 'py'].find((name) => succeeds(name, '-c', isFit));
  if (python) return [python, '-m', 'pip', 'wheel', '--no-deps', '--wheel-dir', release, project];
  if (succeeds('uv', '--version')) return ['uv', 'build', '--wheel', '--out-dir', release, project];
  throw new Error('Building the wheel needs Python 3.10 or later with pip, or uv, on the path.');
}

try {
  const command = buildCommand();
  mkdirSync(release, { recursive: true });
  // So that release/*.whl names one file.
  for (const name of wheels()) rmSync(join(release, name));
  console.error('Building the wheel…');
  await runQuietly('Building the wheel', command);
  for (const name of wheels()) {
    const megabytes = statSync(join(release, name)).size / 1e6;
    console.log(`${join('release', name)} (${megabytes.toFixed(0)} MB)`);
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
