import type { Job } from '../worker/compute/job.ts';
import type { Curation } from '../worker/curation.ts';
import { openDataset } from '../worker/engine.ts';
import { engineOptionsOf, openOptionsOf, type DataFlags } from './data-flags.ts';
import { terminalJob } from './terminal.ts';

/** Opens the dataset for the length of one command. */
export async function withDataset(
  paths: string[],
  flags: DataFlags,
  use: (curation: Curation, job: Job) => void | Promise<void>,
): Promise<void> {
  const job = terminalJob();
  const curation = await openDataset(
    paths,
    { ...openOptionsOf(flags), ...engineOptionsOf(flags) },
    job,
  );
  try {
    await use(curation, job);
  } finally {
    curation.close();
  }
}
