import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Job } from './job.ts';

const reasonOf = (job) =>
  job.withSignal(async (signal) => {
    if (!signal.aborted) await once(signal, 'abort');
    return signal.reason;
  });

test('a signal is aborted through any view of the flag, as another thread has', async () => {
  const job = new Job();
  const reason = reasonOf(job);
  new Job(undefined, new Int32Array(job.flag.buffer)).cancel();
  expect(await reason).toMatchObject({ kind: 'cancelled' });
  expect(await job.withSignal(async ({ aborted }) => aborted)).toBe(true);
});

test('work that has ended leaves no wait behind, and does not disturb other work', async () => {
  const job = new Job();
  const reason = reasonOf(job);
  const ended = await job.withSignal(async (signal) => signal);
  expect(await Promise.race([reason, sleep(20, 'waiting')])).toBe('waiting');
  expect(Atomics.notify(job.flag, 0)).toBe(1);
  job.cancel();
  expect([(await reason).kind, ended.aborted]).toEqual(['cancelled', false]);
});
