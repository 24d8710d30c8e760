/** For detection, a trial's pictures and boxes as a dataset in the source's own layout. */
import { join } from 'node:path';
import { spellLabel, type LabelValues } from '../../../protocol/dataset/tasks.ts';
import type { Job } from '../../compute/job.ts';
import type { Edited } from '../../features/edited.ts';
import { withCorrections } from '../../steps/account.ts';
import type { TrainerSplit } from '../hold-out.ts';
import type { JudgedSubset } from '../judge.ts';
import type { Placeholder } from './command.ts';

/** Fills a new folder with these training pictures and the held-out splits, as an export would. */
export type PictureWriter = (
  folder: string,
  edited: Edited,
  pictures: Int32Array,
  job: Job,
) => Promise<void>;

/**
 * The folders that each trial gets. Copying pictures takes time and room, so a command that names
 * a list of rows, and no folder, gets none.
 */
export function foldersOffered(
  { dataset }: Edited,
  { heldOut, usesTestSplit }: TrainerSplit,
  uses: Placeholder[] = [],
): Placeholder[] {
  if (dataset.task !== 'detection') return [];
  const offered: Placeholder[] =
    heldOut && !usesTestSplit ? ['dataset', 'test_dataset'] : ['dataset'];
  const readsLists = uses.includes('rows') || uses.includes('table');
  return readsLists ? offered.filter((name) => uses.includes(name)) : offered;
}

/** With the subset's own labels, which steps may have corrected and the comparison corrupted. */
function underTrialLabels(
  edited: Edited,
  { training }: TrainerSplit,
  subset: JudgedSubset,
): Edited {
  const [{ classNames, ofRow }, { values }] = [
    edited.dataset.labels,
    subset.target ?? training.target,
  ];
  const corrections = new Map<number, string>();
  for (const at of subset.rows) {
    const [row, label] = [training.sourceRows[at], spellLabel(values as LabelValues, at)];
    if (label !== null && label !== classNames[ofRow[row]]) corrections.set(row, label);
  }
  return withCorrections(edited, { corrections });
}

/** Gives what writes one trial's `folders`, and then their paths by name. */
export function trialPictures(
  edited: Edited,
  split: TrainerSplit,
  { folders, write, job }: { folders: Placeholder[]; write: PictureWriter; job: Job },
): (trialFolder: string, subset: JudgedSubset) => Promise<Record<string, string>> {
  return async (trialFolder, subset) => {
    const paths = Object.fromEntries(folders.map((name) => [name, join(trialFolder, name)]));
    if (paths.dataset) {
      const kept = subset.rows.map((at) => split.training.sourceRows[at]).sort();
      await write(paths.dataset, underTrialLabels(edited, split, subset), kept, job);
    }
    if (paths.test_dataset && split.heldOut)
      await write(paths.test_dataset, edited, split.heldOut.sourceRows, job);
    return paths;
  };
}
