import { basename } from 'node:path';
import { describeConflicts } from '../protocol/dataset/edits.ts';
import { openDataset, type Curation, type Job } from '../worker/index.ts';
import { engineOptionsOf, openOptionsOf, type DataFlags } from './data-flags.ts';
import { protectInputs } from './input-paths.ts';
import { projectToOpen } from './project-flags.ts';
import { terminalJob, warn } from './terminal.ts';

/** Each file is read against the labels that those before it left. */
export async function applyEdits(curation: Curation, paths: string[], job: Job): Promise<void> {
  for (const path of paths) {
    const { edit, warnings, conflicts } = await curation.readAnswers({ path }, job);
    warn(warnings);
    if (conflicts) warn([`${basename(path)} will ${describeConflicts(conflicts)}.`]);
    if (Object.keys(edit).length > 0) curation.edit({ edit });
  }
}

/**
 * Opens the dataset for the length of one command, whose output may not replace its inputs. `open`
 * opens files that are no project.
 */
export async function withDataset(
  paths: string[],
  flags: DataFlags & { output?: string; outputHoldsEdits?: boolean; tokenizer?: string },
  use: (curation: Curation, job: Job) => void | Promise<void>,
  open = (job: Job): Promise<Curation> =>
    openDataset(paths, { ...openOptionsOf(flags), ...engineOptionsOf(flags) }, job),
): Promise<void> {
  await protectInputs(paths, flags.outputHoldsEdits ? { ...flags, edits: [] } : flags);
  const job = terminalJob();
  const [project, engine] = [projectToOpen(paths, flags), engineOptionsOf(flags)];
  const curation = await (project
    ? (await import('./project.ts')).openProject(project, engine, job)
    : open(job));
  try {
    if (flags.tokenizer) await curation.downloadTokenizer({ tokenizer: flags.tokenizer }, job);
    await applyEdits(curation, flags.edits ?? [], job);
    await use(flags.objects ? curation.objects() : curation, job);
  } finally {
    curation.close();
  }
}
