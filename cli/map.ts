import type { Command } from 'commander';
import { DATA_HELP, withDataFlags, type DataFlags } from './data-flags.ts';
import { matrixFormatOf, writeMatrix } from './matrix-output.ts';
import { warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

async function map(paths: string[], flags: DataFlags & { output?: string }): Promise<void> {
  matrixFormatOf(flags.output);
  await withDataset(paths, flags, async (curation, job) => {
    const { xy } = await curation.layout(flags.seed, job);
    await writeMatrix(curation, xy, ['x', 'y'], flags.output);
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
