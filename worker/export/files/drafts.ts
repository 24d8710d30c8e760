/** Hidden files and folders that are renamed to their target once they are complete. */
import { createHash, randomUUID } from 'node:crypto';
import { lstatSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';

/** A draft's name says who writes it, so that another process can tell when it is abandoned. */
const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const DRAFT = /^\.winnow-(?:([\da-f]{8})-(\d+)-)?[\da-f-]{36}\.part$/;

/** Whether another machine still writes to a shared disk cannot be asked, only waited out. */
const ABANDONED_AFTER_MS = 24 * 3600 * 1000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const STARTED = Date.now() - 1000 * process.uptime();

const unfinished = new Set<string>();

/** A hidden name in `folder`, from which a rename to the target stays on one disk. */
export function draftIn(folder: string): string {
  return join(folder, `.winnow-${MACHINE}-${process.pid}-${randomUUID()}.part`);
}

/** Tidying up is never worth failing for. */
function quietly<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

function removeNow(path: string): void {
  // A write that was under way may still add a file to a folder.
  quietly(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
}

/** For a process that is about to end. */
export function removeUnfinished(): void {
  for (const draft of unfinished) removeNow(draft);
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with a handler of its own may go on, and otherwise ends through 'exit'.
  if (process.listenerCount(signal) > 1) return;
  removeUnfinished();
  watch('off');
  process.kill(process.pid, signal);
}

/** First in line, since a `once` handler is gone by the time that later ones are called. */
function watch(change: 'prependListener' | 'off'): void {
  const events: NodeJS.EventEmitter = process;
  for (const signal of SIGNALS) events[change](signal, onSignal);
  events[change]('exit', removeUnfinished);
}

/** Lends `use` a free name in `folder`. Nothing stays under it, even if the process is interrupted. */
export async function withDraft(
  folder: string,
  use: (draft: string) => Promise<void>,
): Promise<void> {
  const draft = draftIn(folder);
  if (unfinished.add(draft).size === 1) watch('prependListener');
  try {
    await use(draft);
  } finally {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
    unfinished.delete(draft);
    if (unfinished.size === 0) watch('off');
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes the drafts in `folder` whose writer was killed. `killed` names one that may be dying yet. */
export function sweepDrafts(folder: string, killed?: number): void {
  for (const name of quietly(() => readdirSync(folder)) ?? []) {
    const [isDraft, machine, writer] = DRAFT.exec(name) ?? [];
    if (!isDraft) continue;
    const [path, pid] = [join(folder, name), Number(writer)];
    const changed = quietly(() => lstatSync(path).mtimeMs) ?? Date.now();
    // In a container, each run may get the same process id.
    const isGone =
      pid === process.pid
        ? changed < STARTED && !unfinished.has(path)
        : pid === killed || !isRunning(pid);
    if (machine === MACHINE ? isGone : Date.now() - changed > ABANDONED_AFTER_MS) removeNow(path);
  }
}

/** For one who has just killed the process that was writing to `target`, a file or a folder. */
export function sweepAfterKill(target: string, killed: number | undefined): void {
  const real = quietly(() => realpathSync(target)) ?? target;
  for (const folder of [real, dirname(real)]) sweepDrafts(folder, killed);
}
