import type { Command } from 'commander';
import { counted } from '../protocol/words.ts';
import { DATA_HELP, withDataFlags, type DataFlags } from './data-flags.ts';
import { matrixFormatOf, writeMatrix } from './matrix-output.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

async function embed(paths: string[], flags: DataFlags & { output?: string }): Promise<void> {
  matrixFormatOf(flags.output);
  await withDataset(paths, flags, async (curation) => {
    const { rowCount, dimensions, features, warnings } = curation.summary;
    const names = Array.from({ length: dimensions }, (_, at) => `e${at}`);
    await writeMatrix(curation, curation.embedding(), names, flags.output);
    warn(warnings);
    tell(`${counted(rowCount, 'row')} of ${counted(dimensions, 'dimension')}: ${features}.`);
  });
}

export function addEmbed(program: Command): void {
  const command = program
    .command('embed')
    .description('write the feature matrix, with NaN for unusable rows')
    .argument('<data...>', DATA_HELP)
    .option('-o, --output <file>', 'write .npy or .csv; without it, CSV is printed');
  withDataFlags(command).action(embed);
}
