/** A process and all that descend from it, also those that have left its process group. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** What a trainer has between SIGTERM and SIGKILL. */
const GRACE_MS = 2000;
const POLL_MS = 25;

interface Process {
  pid: number;
  parent: number;
  group: number;
}

/** Each as "pid state parent group". Linux is asked directly, since small containers have no `ps`. */
function processLines(): string[] {
  if (process.platform !== 'linux')
    return execFileSync('/bin/ps', ['-A', '-o', 'pid=,stat=,ppid=,pgid='], {
      encoding: 'utf8',
    }).split('\n');
  return readdirSync('/proc').flatMap((name) => {
    try {
      const stat = /^\d+$/.test(name) && readFileSync(`/proc/${name}/stat`, 'latin1');
      return stat ? `${name} ${stat.slice(stat.lastIndexOf(')') + 1)}` : [];
    } catch {
      return [];
    }
  });
}

function livingProcesses(): Process[] {
  return processLines()
    .map((line) => line.trim().split(/\s+/, 4))
    .filter(([, state]) => state && !state.startsWith('Z'))
    .map(([pid, , parent, group]) => ({ pid: +pid, parent: +parent, group: +group }));
}

export class ProcessTree {
  private readonly root: number;
  private groups: Set<number>;

  /** But on Windows, `root` must lead a session of its own, so that no group of ours is ever among these. */
  constructor(root: number) {
    [this.root, this.groups] = [root, new Set([root])];
  }

  /**
   * Notes the groups that descendants have begun, as torchrun's workers do, while their parents
   * still lead to them. A group that has emptied is forgotten, since its number may be used again.
   */
  survey(): void {
    if (process.platform === 'win32') return;
    let others: Process[];
    try {
      others = livingProcesses();
    } catch {
      // The groups that are known can still be ended.
      return;
    }
    const [pids, groups] = [new Set<number>(), new Set<number>()];
    for (let before = -1; pids.size > before;) {
      before = pids.size;
      for (const { pid, parent, group } of others) {
        if (!this.groups.has(group) && !groups.has(group) && !pids.has(parent)) continue;
        pids.add(pid);
        groups.add(group);
      }
    }
    this.groups = groups;
  }

  async end(): Promise<void> {
    if (process.platform === 'win32')
      return void spawnSync('taskkill', ['/T', '/F', '/PID', `${this.root}`], {
        windowsHide: true,
      });
    for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
      this.survey();
      this.send(signal);
      for (const deadline = Date.now() + GRACE_MS; this.groups.size > 0 && Date.now() < deadline;) {
        await sleep(POLL_MS);
        this.survey();
        if (signal === 'SIGKILL') this.send(signal);
      }
    }
  }

  private send(signal: NodeJS.Signals): void {
    for (const group of this.groups) {
      try {
        process.kill(-group, signal);
      } catch {
        // It has just ended.
      }
    }
  }
}
