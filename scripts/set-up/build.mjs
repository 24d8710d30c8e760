import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { copyOnnxRuntime } from './onnx-runtime.mjs';
import { runQuietly } from './run-quietly.mjs';

const bundler = 'scripts/set-up/bundle.mjs';
const kernels = 'scripts/set-up/kernels.mjs';
const sources = [
  ...['protocol', 'worker', 'server', 'cli', 'electron', 'renderer', 'assets'],
  ...['package.json', 'package-lock.json', 'vite.config.ts', bundler, kernels],
  ...['scripts/set-up/onnx-runtime.mjs', 'scripts/set-up/onnx-runtime-licence.txt'],
  ...['tsconfig.json', 'tsconfig.base.json', 'tsconfig.build.json'],
];
const notBuilt = /^\.|^node_modules$|\.(test|fixture)\.ts$/;
const stampFile = join('dist', '.sources');

/**
 * Whether dist/ was built from the sources as they are now.
 * @param {string} root
 * @returns {boolean}
 */
export function isBuilt(root) {
  const stamp = join(root, stampFile);
  return fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === fingerprint(root);
}

/**
 * @param {string} root
 * @returns {Promise<void>}
 */
export async function build(root) {
  console.error('Building…');
  // Taken first, so that a file saved during the build counts as changed.
  const builtFrom = fingerprint(root);
  fs.rmSync(join(root, 'dist'), { recursive: true, force: true });

  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'];
  const vite = ['node_modules/vite/bin/vite.js', 'build', '--logLevel', 'warn'];
  // Under any other NODE_ENV, Vite bundles React's slow development build.
  const options = { cwd: root, env: { NODE_ENV: 'production' } };
  const results = await Promise.allSettled([
    runQuietly('tsc', [process.execPath, ...tsc], options).then(() =>
      runQuietly('Bundling', [process.execPath, bundler], options),
    ),
    runQuietly('wabt', [process.execPath, kernels], options),
    runQuietly('vite build', [process.execPath, ...vite], options),
  ]);
  const failures = results.filter((result) => result.status === 'rejected');
  if (failures.length > 0) throw new Error(failures.map(({ reason }) => reason.message).join('\n'));

  copyOnnxRuntime(root);
  fs.chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
  fs.writeFileSync(join(root, stampFile), builtFrom);
}

/**
 * Hashes names, sizes and times. The newest time alone would miss a deleted or renamed file.
 * @param {string} root
 * @returns {string}
 */
function fingerprint(root) {
  const hash = createHash('sha256');
  /** @type {(path: string) => void} */
  const add = (path) => {
    const stats = fs.statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      const names = fs.readdirSync(join(root, path)).filter((name) => !notBuilt.test(name));
      for (const name of names.sort()) add(join(path, name));
    } else if (stats) {
      hash.update(`${path} ${stats.size} ${stats.mtimeMs}\n`);
    }
  };
  sources.forEach(add);
  return hash.digest('hex');
}
