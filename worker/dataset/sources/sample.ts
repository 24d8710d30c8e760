import { join } from 'node:path';
import { SAMPLE, type OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { UsageError } from '../../../protocol/errors.ts';
import { packageRoot } from '../../compute/installation.ts';
import type { Job } from '../../compute/job.ts';
import { positions } from '../../compute/order.ts';
import { cellText } from '../cells.ts';
import { readSources, type Sources } from './sources.ts';

export const sampleFiles = ['pictures.npy.gz', 'labels.csv'].map((file) =>
  join(packageRoot, 'assets', 'sample', file),
);

const CORRUPTION_WARNING =
  "10% of the sample's labels were corrupted on purpose. The column original_label holds the true ones, and no method sees it.";

/** Reads the given files, or the bundled sample where the only path is the word for it. */
export async function readData(paths: string[], options: OpenOptions, job: Job): Promise<Sources> {
  if (paths.length !== 1 || paths[0] !== SAMPLE) return readSources(paths, options, job);
  if (options.testFiles?.length || options.testLabelsFile || options.validationFiles?.length) {
    throw new UsageError(
      'The sample takes no test or validation split. Leave out --test, --validation and --target.',
    );
  }
  const sources = await readSources(sampleFiles, { labelsFile: options.labelsFile }, job);
  const warnings = [CORRUPTION_WARNING, ...sources.warnings];
  return { ...sources, name: 'Fashion-MNIST sample', isSample: true, warnings };
}

/** The rows of the sample whose label in use is not their original one. */
export function corruptedRows({ columns, rowCount }: Sources, label: string | null): Int32Array {
  const [given, original] = [label, 'original_label'].map((name) =>
    columns.find((column) => column.name === name),
  );
  if (!given || !original) return new Int32Array();
  return positions(rowCount).filter((row) => cellText(given, row) !== cellText(original, row));
}
