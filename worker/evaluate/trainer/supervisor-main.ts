/**
 * The process between the engine and one run of a trainer. Its line to the engine closes however the
 * engine ends, even by SIGKILL, and it then ends the trainer and all that the trainer started.
 */
import { spawn } from 'node:child_process';
import { ProcessTree } from './process-tree.ts';

const SURVEY_INTERVAL_MS = 500;

export interface Launch {
  program: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export type FromSupervisor =
  | { type: 'started'; pid: number }
  | { type: 'ended'; code: number | null; signal: string | null }
  | { type: 'failed'; message: string };

let tree: ProcessTree | undefined;
let ending: Promise<void> | undefined;

function tell(message: FromSupervisor): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));
}

/** A trainer that has ended may have left children, which would hold on to a GPU. */
function finish(report?: FromSupervisor): void {
  ending ??= Promise.all([report && tell(report), tree?.end()]).then(() => process.exit());
}

function start({ program, args, cwd, env }: Launch): void {
  const child = spawn(program, args, {
    cwd,
    env,
    stdio: ['ignore', 'inherit', 'inherit'],
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  child.on('error', ({ message }) => finish({ type: 'failed', message }));
  child.on('exit', (code, signal) => {
    // Windows knows a tree only by its living root, whose number may now be another's.
    if (process.platform === 'win32') tree = undefined;
    finish({ type: 'ended', code, signal });
  });
  if (child.pid === undefined) return;
  tree = new ProcessTree(child.pid);
  setInterval(() => tree?.survey(), SURVEY_INTERVAL_MS);
  void tell({ type: 'started', pid: child.pid });
}

for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(event, () => finish());

process.on('message', (message: Launch | 'stop') => {
  if (message === 'stop' || !process.connected || ending) return finish();
  try {
    start(message);
  } catch (error) {
    finish({ type: 'failed', message: (error as Error).message });
  }
});
