import { Job } from '../../compute/job.ts';
import type { Annotated } from '../../dataset/layouts/annotated.ts';
import type { Edited } from '../../features/edited.ts';
import { writeFolder } from '../files/write-folder.ts';
import { rowsToExport } from '../subset/from-dataset.ts';
import { layoutEntries } from './entries.ts';

/** What the curator's trainer is given of a detection dataset: an export, but with no recipe. */
export function writeTrialDataset(
  folder: string,
  edited: Edited,
  kept: Int32Array,
  job: Job,
): Promise<void> {
  const source = rowsToExport(edited, { kept });
  const report = { job: new Job(undefined, job.flag), warnings: [] };
  const entries = layoutEntries(source, source.annotated as Annotated, { side: 'kept' }, report);
  return writeFolder(folder, entries, source.sourcePaths);
}
