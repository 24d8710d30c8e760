import { dirname, resolve } from 'node:path';
import type { SortedPaths } from '../protocol/dataset/recordings.ts';
import { Job } from '../worker/compute/job.ts';
import { folderOnDisk } from '../worker/dataset/sources/folder.ts';
import { dataIn } from '../worker/dataset/sources/inputs.ts';
import { recordingAt } from '../worker/dataset/sources/recording-folders.ts';
import { uploadFolderOf } from '../worker/dataset/sources/upload-folder.ts';
import { EMBEDDINGS, partFiles, type RecordingFolder } from '../worker/formats/recording/folder.ts';
import { liesIn } from './projects/copies.ts';

/** Runs that are all the runs of one folder are that folder's seeds. */
async function together(found: RecordingFolder[]): Promise<RecordingFolder[]> {
  const parent = found.length > 1 ? await recordingAt(dirname(found[0].path)) : undefined;
  const isWhole =
    parent?.runs.length === found.length &&
    parent.runs.every((run) => found.some(({ path }) => path === run.path));
  return parent && isWhole ? [parent] : found;
}

/** Tells the recorded runs among some paths from the data. A folder may hold both. */
export async function sortPaths(paths: string[]): Promise<SortedPaths> {
  const [data, found]: [string[], RecordingFolder[]] = [[], []];
  for (const path of paths) {
    const recording = await recordingAt(path);
    const isParent = recording && recording.runs[0].path !== recording.path;
    const holdsData = isParent && dataIn(await folderOnDisk(path, new Job())).length > 0;
    if (!recording || holdsData) data.push(path);
    // The only run in a folder of data goes by its own name.
    const lone =
      holdsData && recording.runs.length === 1 && (await recordingAt(recording.runs[0].path));
    if (recording) found.push(lone || recording);
  }
  const runs = found.flatMap((recording) => recording.runs);
  return {
    // Whoever selects all the files in a run's folder means the run.
    data: data.filter((path) => !runs.some((run) => liesIn(run.path, resolve(path)))),
    recordings: (await together(found)).map(({ path, runs: own }) => ({
      path,
      isCopy: uploadFolderOf(path) !== undefined,
      hasEmbeddings: own.some((run) => partFiles(run, EMBEDDINGS).length > 0),
    })),
  };
}
