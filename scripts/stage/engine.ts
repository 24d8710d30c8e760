import { cpSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { manifestOf, runtimeDependencies, type Target } from './dependencies.ts';

const neverRun = /\.(map|[cm]?ts)$/;
const nativeFolder = /^node_modules\/onnxruntime-node\/bin\/[^/]+\/([^/]+)(?:\/([^/]+))?/;

/** ONNX Runtime keeps its binaries in bin/ABI/PLATFORM/ARCH. An Intel Mac is left with none. */
function isForeign(path: string, target: Target): boolean {
  const [, platform = target.platform, arch = target.arch] = nativeFolder.exec(path) ?? [];
  return platform !== target.platform || arch !== target.arch;
}

/** Copies the built command, and all that it needs on the target but Node. */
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
  for (const folder of runtimeDependencies(root, target)) {
    // A nested package that is needed has its own turn.
    copy(folder, (path) => path === 'node_modules');
  }
  const { name, version, license } = manifestOf(root);
  const manifest = { name, version, license, type: 'module' };
  writeFileSync(join(engine, 'package.json'), JSON.stringify(manifest, null, 2));
}
