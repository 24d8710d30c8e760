/** `winnow embed` and `winnow map`, which each write a line of numbers for every row. */
import type { Command } from 'commander';
import { matrixFormats } from '../protocol/exports.ts';
import { counted } from '../protocol/words.ts';
import { DATA_HELP, OBJECTS_FLAG, withDataFlags, type DataFlags } from './data-flags.ts';
import { destinationOf, formatOf } from './output.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

function addMatrix(command: Command, of: 'features' | 'map'): void {
  command
    .argument('<data...>', DATA_HELP)
    .option(...OBJECTS_FLAG)
    .option('-o, --output <file>', 'write .npy or .csv; without it, CSV is printed');
  withDataFlags(command).action(async (paths: string[], flags: DataFlags & { output?: string }) => {
    const [format, { seed }] = [formatOf(flags.output, matrixFormats, 'a matrix is'), flags];
    await withDataset(paths, flags, async (curation, job) => {
      // Laid out first, so that its progress shows also where the result is printed.
      if (of === 'map') await curation.layout(seed, job);
      const [path, writing] = destinationOf(flags.output, job);
      await curation.exportMatrix({ of, seed, format, path }, writing);
      const { rowCount, dimensions, features, warnings } = curation.summary;
      warn(warnings);
      if (of === 'features')
        tell(`${counted(rowCount, 'row')} of ${counted(dimensions, 'dimension')}: ${features}.`);
    });
  });
}

export function addEmbed(program: Command): void {
  const description = 'write the feature matrix, with NaN for unusable rows';
  addMatrix(program.command('embed').description(description), 'features');
}

export function addMap(program: Command): void {
  addMatrix(program.command('map').description('lay the rows out in two dimensions'), 'map');
}
