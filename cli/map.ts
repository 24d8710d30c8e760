import { extname } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import { encodeNpy } from '../worker/formats/npy-write.ts';
import { DATA_HELP, withDataFlags, type DataFlags } from './data-flags.ts';
import { print, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

/** Nine digits are enough to get any float32 back. An unusable row's cells are empty. */
function asCsv(xy: Float32Array): Uint8Array {
  const cell = (value: number): string =>
    Number.isNaN(value) ? '' : String(Number(value.toPrecision(9)));
  const lines = Array.from(
    { length: xy.length / 2 },
    (_, row) => `${cell(xy[2 * row])},${cell(xy[2 * row + 1])}\n`,
  );
  return Buffer.from(`x,y\n${lines.join('')}`);
}

async function map(paths: string[], flags: DataFlags & { output?: string }): Promise<void> {
  const { output, seed } = flags;
  const extension = extname(output ?? '').toLowerCase() || '.csv';
  if (extension !== '.npy' && extension !== '.csv') {
    throw new UsageError(`${output}: a map is written as .npy or .csv.`);
  }
  await withDataset(paths, flags, async (curation, job) => {
    const { xy } = await curation.layout(seed, job);
    const bytes = extension === '.npy' ? encodeNpy(xy, [xy.length / 2, 2]) : asCsv(xy);
    if (output === undefined) print(bytes);
    else await curation.write(output, bytes);
    warn(curation.summary.warnings);
  });
}

export function addMap(program: Command): void {
  const command = program
    .command('map')
    .description('lay the rows out in two dimensions')
    .argument('<data...>', DATA_HELP)
    .option('-o, --output <file>', 'write .npy or .csv; without it, CSV is printed');
  withDataFlags(command).action(map);
}
