import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const home = process.env.WINNOW_TEST_HF_HOME ?? process.env.HF_HOME;
// Python takes an empty HF_HUB_CACHE for the working folder.
const cache = { HF_HOME: home, HF_HUB_CACHE: `${home}/hub` };

/** With these, Winnow and Python reach the real Hub and share one cache. */
export const variables = { ...cache, HF_HUB_OFFLINE: '', WINNOW_MODEL_DIR: '' };

/** Runs a script, named from this folder, and gives what it prints. */
export function python(script, ...words) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return execFileSync(process.env.WINNOW_PYTHON ?? 'python3', ['-B', path, ...words], {
    env: { ...process.env, ...variables },
    stdio: 'pipe',
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}
