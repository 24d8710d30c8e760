import { availableParallelism, freemem, totalmem } from 'node:os';
import type { Command } from 'commander';
import { bytesCachedIn, cacheLimit } from '../worker/compute/cache-room.ts';
import { examineDevices } from '../worker/compute/devices/examination.ts';
import { threadsOf } from '../worker/compute/devices/placement.ts';
import { cacheFolder, dataFolder } from '../worker/compute/folders.ts';
import { formatBytes } from '../worker/compute/gigabytes.ts';
import { version } from '../worker/compute/installation.ts';
import { print, printable, printJson } from './terminal.ts';

async function doctor({ json }: { json?: boolean }): Promise<void> {
  const { inUse, devices, runtimes } = examineDevices({});
  const report = {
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
  if (json) return printJson(report);
  const versions = Object.entries(report.versions).filter(([, number]) => number);
  const { used, limit } = report.cacheBytes;
  const lines = [
    ['In use', inUse.description],
    ['Why', inUse.reason],
    ...devices.map(({ kind, verdict }) => [`  ${kind}`, verdict]),
    ['Versions', versions.map((pair) => pair.join(' ')).join(', ')],
    ['Machine', `${report.platform}, cores: ${report.cores}`],
    ['Memory', `${formatBytes(report.memory.free)} free of ${formatBytes(report.memory.total)}`],
    ['Cache', `${report.cache}, ${formatBytes(used)} of at most ${formatBytes(limit)}`],
    ['Data', report.data],
  ];
  print(printable(lines.map(([name, value]) => `${name.padEnd(10)}${value}\n`).join('')));
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('test each device, and say which is in use and why')
    .option('--json', 'print JSON')
    .action(doctor);
}
