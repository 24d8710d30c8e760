import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, statSync, utimes, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../protocol/errors.ts';

const HEARTBEAT_MS = 15_000;
/** For an owner on another machine, or one whose process id has since been given out again. */
const SILENCE_MS = 60_000;
/** For a lock that has been made but not yet filled in. */
const BLANK_MS = 2_000;

const [host, launch] = [hostname(), randomUUID()];

interface Owner {
  host: string;
  pid: number;
  launch: string;
}

export class Locked extends InputError {}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A file beside a project that names the one process which may write to it. */
export class Lock {
  private readonly project: string;
  private readonly path: string;
  private readonly text = JSON.stringify({ host, pid: process.pid, launch, lock: randomUUID() });
  private heartbeat: NodeJS.Timeout | undefined;

  constructor(project: string) {
    this.project = basename(project);
    this.path = join(dirname(project), `.${this.project}.lock`);
  }

  /** Takes the lock, or makes sure that it is still ours. One whose owner has died is taken over. */
  hold(): void {
    const found = this.read();
    if (found === this.text) return;
    if (found !== undefined) {
      this.refuseIfAlive(found);
      rmSync(this.path, { force: true });
    }
    try {
      writeFileSync(this.path, this.text, { flag: 'wx' });
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'EEXIST' ? this.refusal('') : error;
    }
    const beat = (): void => utimes(this.path, new Date(), new Date(), () => {});
    this.heartbeat ??= setInterval(beat, HEARTBEAT_MS).unref();
  }

  release(): void {
    clearInterval(this.heartbeat);
    this.heartbeat = undefined;
    try {
      if (this.read() === this.text) rmSync(this.path);
    } catch {
      // A lock that stays behind is taken over.
    }
  }

  private read(): string | undefined {
    try {
      return readFileSync(this.path, 'utf8');
    } catch {
      return undefined;
    }
  }

  private refuseIfAlive(text: string): void {
    const silence = Date.now() - (statSync(this.path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (silence > SILENCE_MS) return;
    let owner: Owner;
    try {
      owner = { ...JSON.parse(text) };
    } catch {
      if (silence < BLANK_MS) throw this.refusal('');
      return;
    }
    if (owner.host !== host) throw this.refusal(` on ${owner.host}`);
    // In a container, each launch may have the same process id.
    const isAlive = owner.pid === process.pid ? owner.launch === launch : isRunning(owner.pid);
    if (isAlive) throw this.refusal(` (process ${owner.pid})`);
  }

  private refusal(where: string): Locked {
    return new Locked(`${this.project} is open in another Winnow${where}. Close it there first.`);
  }
}
