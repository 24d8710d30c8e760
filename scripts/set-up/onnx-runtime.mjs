import { constants, copyFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** What is kept of each package. */
const folders = { 'onnxruntime-node': ['dist', 'bin'], 'onnxruntime-common': ['dist'] };
/** Source maps, CUDA's libraries if they were fetched, and a twin of libonnxruntime.1.dylib. */
const unused = /(\.map|onnxruntime_providers_\w+\.so|libonnxruntime(\.\d+){3}\.dylib)$/;
/** Neither package has a licence file of its own. */
const licence = new URL('onnx-runtime-licence.txt', import.meta.url);

/**
 * Copies ONNX Runtime, for every platform, to where the built code looks first. As a dependency it
 * would run its install script, which downloads CUDA on Linux and fails the install where it cannot.
 * Only the person who installs Winnow could switch that off; npm runs nothing of a mere copy.
 * @param {string} root
 * @returns {void}
 */
export function copyOnnxRuntime(root) {
  for (const [name, kept] of Object.entries(folders)) {
    const from = join(root, 'node_modules', name);
    const to = join(root, 'dist', 'node_modules', name);
    for (const folder of kept) {
      cpSync(join(from, folder), join(to, folder), {
        recursive: true,
        mode: constants.COPYFILE_FICLONE,
        filter: (path) => !unused.test(path),
      });
    }
    // The dependencies serve only the install script, but for the other package here.
    const { scripts, dependencies, devDependencies, ...manifest } = JSON.parse(
      readFileSync(join(from, 'package.json'), 'utf8'),
    );
    writeFileSync(join(to, 'package.json'), JSON.stringify(manifest, null, 2));
    copyFileSync(licence, join(to, 'LICENSE'));
  }
}
