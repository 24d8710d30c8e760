/** Tries one device, in a process of its own, since a faulty driver takes its process with it. */
import { writeSync } from 'node:fs';
import type { DeviceKind } from '../../../protocol/dataset/dataset.ts';
import { CpuDevice } from '../cpu-device.ts';
import { causeOf } from './handover.ts';
import { adapterInUse } from './hardware.ts';
import { Placement } from './placement.ts';
import { FINDINGS_PIPE, isGpu, type Probe } from './probe.ts';
import { deviceAt } from './seat.ts';
import { selfTest, timeOf, wake } from './self-test.ts';

async function probe(kind: DeviceKind, timed: boolean): Promise<Probe> {
  const placement = new Placement({ kind, named: true, reason: '' });
  const device = await deviceAt(placement.seat());
  await wake(device);
  const found: Probe = { problem: null, ...(isGpu(kind) && adapterInUse()) };
  // A software adapter takes seconds to compile its shaders, and `auto` would not take it anyway.
  if (!found.software && !placement.handover.happened) {
    const cpu = new CpuDevice();
    await selfTest(device, isGpu(kind) ? cpu : device);
    if (timed && isGpu(kind)) {
      found.milliseconds = { device: await timeOf(device), oneCore: await timeOf(cpu) };
    }
  }
  // After a failure the CPU has done the work, and passed.
  return placement.handover.cause ? { problem: placement.handover.cause } : found;
}

const [kind, timed] = process.argv.slice(2);
const found = await probe(kind as DeviceKind, timed === 'timed').catch((error: unknown): Probe => ({
  problem: causeOf(error),
}));
writeSync(FINDINGS_PIPE, JSON.stringify(found));
