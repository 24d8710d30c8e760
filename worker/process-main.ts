/** The process that the server forks for each dataset. */
import type { EngineOptions, FromWorker, ToWorker } from '../protocol/calls/calls.ts';
import type { DeviceReport } from '../protocol/dataset/dataset.ts';
import { reportOf } from '../protocol/errors.ts';
import { placementOf, threadsOf } from './compute/devices/placement.ts';
import { Job } from './compute/job.ts';
import { Engine } from './engine.ts';
import { removeUnfinished } from './export/files/drafts.ts';
import { perform, type CallName, type RequestOf } from './operations/table.ts';

const PROGRESS_INTERVAL_MS = 80;

let launch: { paths: string[]; options: EngineOptions };
let engine: Engine | undefined;
const jobs = new Map<number, Job>();

async function answer<Name extends CallName>(
  id: number,
  name: Name,
  request: RequestOf<Name>,
  ofObjects: boolean | undefined,
): Promise<void> {
  const reply = (message: FromWorker['reply']): void => {
    if (process.connected) process.send?.({ id, reply: message } satisfies FromWorker);
  };
  let last = { stage: '', fraction: 0, time: 0 };
  const handedOver = (): { device: DeviceReport } | undefined => {
    const device = placementOf(launch.options).report(threadsOf(launch.options));
    return device.notice === null ? undefined : { device };
  };
  const job = new Job((stage, fraction) => {
    if (stage === last.stage && performance.now() - last.time < PROGRESS_INTERVAL_MS) return;
    last = { stage, fraction, time: performance.now() };
    reply({ type: 'progress', stage, fraction, ...handedOver() });
  });
  jobs.set(id, job);
  try {
    // Made here, so that a device which cannot be had is this call's error.
    engine ??= new Engine(launch.paths, launch.options);
    engine.trainers.needConfirming = true;
    const result = await perform(engine, name, request, job, reply, ofObjects);
    const news = handedOver();
    if (news) reply({ type: 'progress', stage: last.stage, fraction: last.fraction, ...news });
    reply({ type: 'result', result });
  } catch (error) {
    reply({ type: 'error', error: reportOf(error) });
  } finally {
    jobs.delete(id);
  }
}

process.on('message', (message: ToWorker) => {
  if (message.type === 'start') launch = message;
  else if (message.type === 'cancel') jobs.get(message.id)?.cancel();
  else {
    const { id, name, request, ofObjects } = message;
    void answer(id, name as CallName, request as RequestOf<CallName>, ofObjects);
  }
});

// The server has gone. An orderly exit would end threads inside ONNX Runtime, which aborts.
process.on('disconnect', () => {
  removeUnfinished();
  process.kill(process.pid, 'SIGKILL');
});
