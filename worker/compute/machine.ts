import { availableParallelism, freemem, totalmem } from 'node:os';
import { bytesCachedIn, cacheLimit } from './cache-room.ts';
import { examineDevices, type Examination } from './devices/examination.ts';
import { threadsOf } from './devices/placement.ts';
import { cacheFolder, dataFolder } from './folders.ts';
import { version } from './installation.ts';

export interface MachineReport {
  device: Examination['inUse'];
  devices: Examination['devices'];
  versions: Record<string, string | null | undefined>;
  platform: string;
  cores: number;
  threads: number;
  memory: { total: number; free: number };
  cache: string;
  cacheBytes: { used: number; limit: number };
  data: string;
}

/** Tests each device, and says what else this machine has. */
export async function examineMachine(): Promise<MachineReport> {
  const { inUse, devices, runtimes } = examineDevices({});
  return {
    device: inUse,
    devices,
    versions: { winnow: version, node: process.versions.node, ...runtimes },
    platform: `${process.platform} ${process.arch}`,
    cores: availableParallelism(),
    threads: threadsOf({}),
    memory: { total: totalmem(), free: freemem() },
    cache: cacheFolder(),
    cacheBytes: { used: await bytesCachedIn(cacheFolder()), limit: cacheLimit() },
    data: dataFolder(),
  };
}
