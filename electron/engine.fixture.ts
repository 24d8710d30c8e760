import { spawnSync } from 'node:child_process';
import type { EngineCommand } from './engine-process.ts';

/** Pieces of a stand-in engine. Its token is its process id. */
export const listens = `console.log('http://127.0.0.1:4000/#token=' + process.pid);`;
export const endsWithStdin = `process.stdin.resume().on('end', () => process.exit(0));`;
export const lingers = `setTimeout(() => {}, 60_000);`;

export function engineRunning(script: string, rest: Partial<EngineCommand> = {}): EngineCommand {
  const { execPath: node, env } = process;
  return { node, args: ['-e', script, '--'], env, graceMs: 30_000, log() {}, ...rest };
}

export function pidIn(url: string): number {
  return Number(url.split('=')[1]);
}

/** An orphan that has died but has not been reaped yet counts as ended. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch {
    return false;
  }
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  return !stdout?.trim().startsWith('Z');
}
