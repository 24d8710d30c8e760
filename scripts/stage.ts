// Lays out what electron-builder packs, for this machine's platform and processor: npm run stage
// Given a folder, it lays out only the engine, there, as the wheel's build asks.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reportOf } from '../protocol/errors.ts';
import { stageEngine } from './stage/engine.ts';
import { stageNode } from './stage/node.ts';
import { stageShell } from './stage/shell.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const stage = join(root, 'release', 'stage');
const [engineAlone] = process.argv.slice(2);
const engine = engineAlone ?? join(stage, 'resources', 'engine');

try {
  if (!engineAlone) rmSync(stage, { recursive: true, force: true });
  stageNode(process, engine);
  stageEngine(root, engine, process);
  if (!engineAlone) await stageShell(root, join(stage, 'app'));
} catch (error) {
  console.error(reportOf(error).message);
  process.exitCode = 1;
}
