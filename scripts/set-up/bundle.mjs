/**
 * Node spends over a millisecond on each module, and a command needs hundreds. So the two programs
 * that someone waits for are joined into a few files. The modules that tsc wrote stay where they
 * are, for threads, the server and the library. Usage: node bundle.mjs [DIST]
 */
import { rmSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('../..', import.meta.url));
const dist = resolve(process.argv[2] ?? join(root, 'dist'));
const programs = ['cli/main', 'worker/process-main'];
/** The server would bring zod to every command. It and the commands must share one error class. */
const leftApart = ['../server/server.js', '../protocol/errors.js'];

/**
 * Where tsc puts a source file, as seen from any folder directly in dist, where all output lies.
 * @param {string} source
 * @returns {string}
 */
function compiledPath(source) {
  return `../${relative(root, source).replaceAll('\\', '/').replace(/\.ts$/, '.js')}`;
}

/** @type {import('rolldown').Plugin} */
const besideCompiled = {
  name: 'beside-compiled',
  resolveId(id, importer) {
    if (!importer) return null;
    if (!id.startsWith('.') && !isAbsolute(id)) return { id, external: true };
    const path = compiledPath(resolve(dirname(importer), id));
    return leftApart.includes(path) ? { id: path, external: true } : null;
  },
  transform: (code, id) =>
    code
      // A module still names its own file, which is how a thread finds a task.
      .replaceAll('import.meta.url', `new URL('${compiledPath(id)}', import.meta.url).href`)
      // Like any call on `z`, this only builds a schema.
      .replaceAll(/(?<![.\w])\w+\.optional\(\)/g, '/* @__PURE__ */ $&'),
};

rmSync(join(dist, 'bundle'), { recursive: true, force: true });
await build({
  input: Object.fromEntries(programs.map((name) => [name, join(root, `${name}.ts`)])),
  platform: 'node',
  plugins: [besideCompiled],
  makeAbsoluteExternalsRelative: false,
  // A schema that nothing uses is dropped, and zod with it.
  treeshake: { manualPureFunctions: ['z'], moduleSideEffects: false },
  output: {
    dir: dist,
    chunkFileNames: 'bundle/[name]-[hash].js',
    comments: false,
    // With all that it imports, which would otherwise be cut up by which commands share it.
    codeSplitting: {
      groups: [{ name: 'engine', test: /worker[\\/](engine|operations[\\/]table)\.ts$/ }],
    },
  },
});
