import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { manifestOf } from './dependencies.ts';

const main = 'dist/electron/main.js';

/** The shell as one file that needs no package. What it finds by path keeps its place. */
export async function stageShell(root: string, app: string): Promise<void> {
  await build({
    input: join(root, main),
    platform: 'node',
    external: ['electron'],
    output: { file: join(app, main), codeSplitting: false },
  });
  for (const file of ['dist/electron/preload.cjs', 'assets/icon.png', 'LICENSE']) {
    cpSync(join(root, file), join(app, file));
  }
  const { version, description, license } = manifestOf(root);
  const manifest = {
    // Not `winnow`, which is the command: a Linux package puts its program on the path.
    name: 'winnow-desktop',
    productName: 'Winnow',
    desktopName: 'winnow-desktop.desktop',
    author: 'The Winnow authors',
    version,
    description,
    license,
    type: 'module',
    main,
  };
  writeFileSync(join(app, 'package.json'), JSON.stringify(manifest, null, 2));
}
