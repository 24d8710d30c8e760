import type { Command } from 'commander';
import { examineMachine, formatBytes } from '../worker/index.ts';
import { print, printable, printJson } from './terminal.ts';

async function doctor({ json }: { json?: boolean }): Promise<void> {
  const report = await examineMachine();
  if (json) return printJson(report);
  const versions = Object.entries(report.versions).filter(([, number]) => number);
  const { device: inUse, devices } = report;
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
