/** Opens what `--dynamics` names, as runs of this dataset's rows. */
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { Memo } from '../../compute/memo.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import { requireClasses } from '../../dataset/require-classes.ts';
import { tableRows } from '../../features/table-rows.ts';
import { contentStamp } from '../../formats/content-stamp.ts';
import { EMBEDDINGS, findRecording } from '../../formats/recording/folder.ts';
import { MANIFEST, partFiles, type RecordingFolder } from '../../formats/recording/folder.ts';
import { readManifest } from '../../formats/recording/manifest.ts';
import { readArrayRuns } from './array-runs.ts';
import { readFolderRun } from './folder-run.ts';
import { matchRun } from './match.ts';
import type { RecordedRun } from './run.ts';

export interface MatchedRun extends RecordedRun {
  /** For each output, its class as the dataset's files name it, or else as the recording does. */
  classOfOutput: (string | undefined)[];
}

export interface Recording {
  /** The folder's or the file's name, for messages. */
  name: string;
  /** A phrase such as `the recorded run "run" (20 epochs)`. */
  source: string;
  /** Changes whenever its content does. Cache keys hold it in place of the path. */
  key: string;
  /** Either all of them have predictions, or all have only losses. */
  runs: MatchedRun[];
  hasPredictions: boolean;
  hasEmbeddings: boolean;
  warnings: string[];
}

/** Apart from the signals, since a run that is growing would otherwise fill their cache. */
const opened = new WeakMap<Dataset, Memo<Recording>>();

function sourceOf(name: string, runs: RecordedRun[]): string {
  const lengths = runs.map(({ epochs }) => epochs.length);
  const [fewest, most] = [Math.min(...lengths), Math.max(...lengths)];
  const epochs = `${fewest < most ? `${formatCount(fewest)} to ` : ''}${counted(most, 'epoch')}`;
  const subject = runs.length > 1 ? `the ${runs.length} recorded runs in` : 'the recorded run';
  return `${subject} ${quoted(name)} (${epochs}${runs[0].outputs > 0 ? '' : ' of losses'})`;
}

async function folderRuns(
  { name, runs }: RecordingFolder,
  dataset: Dataset,
  job: Job,
): Promise<RecordedRun[]> {
  const begun = runs.filter((run) => partFiles(run).length > 0);
  const read: RecordedRun[] = [];
  for (const run of begun.length > 0 ? begun : runs) {
    const manifest = await readManifest(run);
    tableRows({ file: run.name, rowCount: manifest.rows }, dataset);
    read.push(await readFolderRun(run, manifest, job));
  }
  for (const run of runs.filter((each) => !begun.includes(each)))
    read[0].warnings.push(
      `${run.name}: no logits or losses are recorded in it, so it is left out.`,
    );
  const odd = read.find(({ outputs }) => outputs > 0 !== read[0].outputs > 0);
  if (!odd) return read;
  throw new InputError(
    `${name}: of ${read[0].name} and ${odd.name}, one has logits and the other only losses. Give one of them.`,
  );
}

async function openAnew(path: string, key: string, dataset: Dataset, job: Job): Promise<Recording> {
  const folder = findRecording(path);
  const name = folder?.name ?? (basename(path) || path);
  if (!existsSync(path)) throw new InputError(`${path}: there is no such recording.`);
  if (!folder && statSync(path).isDirectory()) {
    throw new InputError(
      `${name}: this is no recording. Neither it nor a folder directly inside it has a ${MANIFEST}.`,
    );
  }
  const read = await (folder
    ? folderRuns(folder, dataset, job)
    : readArrayRuns(path, dataset, job));
  if (read[0].outputs > 0)
    requireClasses(
      dataset,
      `${name} has logits. Record each row's loss instead, since reading logits`,
    );
  const runs: MatchedRun[] = [];
  for (const run of read) runs.push({ ...run, classOfOutput: await matchRun(run, dataset, job) });
  return {
    name,
    source: sourceOf(name, runs),
    key,
    runs,
    hasPredictions: runs[0].outputs > 0,
    hasEmbeddings: folder?.runs.some((run) => partFiles(run, EMBEDDINGS).length > 0) ?? false,
    warnings: [...new Set(runs.flatMap(({ warnings }) => warnings))],
  };
}

/** `dataset` has the labels that its files give. A recording that has changed is read afresh. */
export function openRecording(
  { dataset, job }: { dataset: Dataset; job: Job },
  path: string,
): Promise<Recording> {
  const [key, memo] = [contentStamp(path), opened.get(dataset) ?? new Memo<Recording>(2)];
  opened.set(dataset, memo);
  return memo.get(key, job, () => openAnew(path, key, dataset, job));
}
