/** Watches a process from outside, through Linux's /proc. */
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const TICKS_PER_SECOND = 100;
const STILL_LOOKS = 5;
const LOOK_MS = 4;

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    // The thread has just ended.
    return '';
  }
}

/** What follows the program's name, which may hold spaces. The state comes first. */
function fieldsOf(path: string): string[] {
  return textOf(path)
    .replace(/^.*\) /s, '')
    .split(' ');
}

export function childOf(pid: number): number {
  return parseInt(textOf(`/proc/${pid}/task/${pid}/children`));
}

export function residentMegabytes(pid: number): number {
  return Number(/VmRSS:\s*(\d+)/.exec(textOf(`/proc/${pid}/status`))?.[1]) / 1024;
}

function cpuSeconds(pid: number): number {
  const [user, system] = fieldsOf(`/proc/${pid}/stat`).slice(11, 13).map(Number);
  return (user + system) / TICKS_PER_SECOND;
}

function isBusy(pid: number): boolean {
  const threads = readdirSync(`/proc/${pid}/task`);
  return threads.some((id) => /[RD]/.test(fieldsOf(`/proc/${pid}/task/${id}/stat`)[0]));
}

/** Gives the time at which the last of its threads stopped running. */
async function untilStill(pid: number): Promise<number> {
  let busyAt = performance.now();
  for (let still = 0; still < STILL_LOOKS; still++) {
    await sleep(LOOK_MS);
    if (isBusy(pid)) [still, busyAt] = [-1, performance.now()];
  }
  return busyAt;
}

/** How long the worker went on after a cancel: by the clock, and in processor time. */
export interface Overrun {
  seconds: number;
  cpuSeconds: number;
}

/** Cancels a call once the worker has spent `after` processor seconds on it; null if it ends first. */
export async function cancelAfter(
  pid: number,
  after: number,
  call: (signal: AbortSignal) => Promise<unknown>,
): Promise<Overrun | null> {
  const [hangUp, before] = [new AbortController(), cpuSeconds(pid)];
  const ending = call(hangUp.signal).then(() => true);
  while (cpuSeconds(pid) - before < after) {
    if (await Promise.race([ending, sleep(10, false)])) return null;
  }
  const [cancelledAt, spent] = [performance.now(), cpuSeconds(pid)];
  hangUp.abort();
  await ending.catch(() => {});
  const stillAt = await untilStill(pid);
  return { seconds: (stillAt - cancelledAt) / 1000, cpuSeconds: cpuSeconds(pid) - spent };
}
