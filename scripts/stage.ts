// Lays out what electron-builder packs, for this machine's platform and processor: npm run stage
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reportOf } from '../protocol/errors.ts';
import { stageEngine } from './stage/engine.ts';
import { stageNode } from './stage/node.ts';
import { stageShell } from './stage/shell.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const stage = join(root, 'release', 'stage');
const engine = join(stage, 'resources', 'engine');

try {
  rmSync(stage, { recursive: true, force: true });
  stageNode(process, engine);
  stageEngine(root, engine, process);
  await stageShell(root, join(stage, 'app'));
} catch (error) {
  console.error(reportOf(error).message);
  process.exitCode = 1;
}
