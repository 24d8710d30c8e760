import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { manifestOf, runtimeDependencies, type Target } from './dependencies.ts';
import { stageNotices } from './notices.ts';

const neverRun = /\.(map|[cm]?ts|py)$/;
/** Builds for browsers and bundlers, and data that we never load: a quarter of the engine. */
const neverLoaded: Record<string, RegExp> = {
  '@huggingface/hub': /^(src|dist\/(browser|src))$/,
  '@tensorflow/tfjs-backend-cpu': /^dist\/(?!tf-backend-cpu\.node\.js$)/,
  '@tensorflow/tfjs-backend-wasm': /^wasm-out$|^dist\/(?!.*\.wasm$|tf-backend-wasm\.node\.js$)/,
  '@tensorflow/tfjs-core': /^dist\/(?!tf-core\.node\.js$)/,
  eld: /^src\/ngrams\/(large|medium|small)\.js$/,
  h5wasm: /^(test|dist\/(iife|node))$/,
  'parquet-wasm': /^(esm|bundler)$/,
};
const nativeFolder = /^node_modules\/onnxruntime-node\/bin\/[^/]+\/([^/]+)(?:\/([^/]+))?/;

/** ONNX Runtime keeps its binaries in bin/ABI/PLATFORM/ARCH. An Intel Mac is left with none. */
function isForeign(path: string, target: Target): boolean {
  const [, platform = target.platform, arch = target.arch] = nativeFolder.exec(path) ?? [];
  return platform !== target.platform || arch !== target.arch;
}

/** Copies the built command, and all that it needs on the target but Node, which comes first. */
export function stageEngine(root: string, engine: string, target: Target): void {
  const copy = (folder: string, isLeftOut: (path: string) => boolean = () => false): void =>
    cpSync(join(root, folder), join(engine, folder), {
      recursive: true,
      filter: (path) =>
        !neverRun.test(path) && !isLeftOut(relative(join(root, folder), path).replace(/\\/g, '/')),
    });

  copy('dist', (path) => ['electron', '.sources'].includes(path) || isForeign(path, target));
  copy('assets');
  copy('LICENSE');
  const packages = runtimeDependencies(root, target);
  for (const folder of packages) {
    const unused = neverLoaded[manifestOf(join(root, folder)).name];
    // A nested package that is needed has its own turn.
    copy(folder, (path) => path === 'node_modules' || unused?.test(path));
  }
  const copiedByBuild = readdirSync(join(engine, 'dist', 'node_modules'));
  stageNotices(engine, [...copiedByBuild.map((name) => `dist/node_modules/${name}`), ...packages]);
  const { name, version, license } = manifestOf(root);
  const manifest = { name, version, license, type: 'module' };
  writeFileSync(join(engine, 'package.json'), JSON.stringify(manifest, null, 2));
}
