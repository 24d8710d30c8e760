/** Finds the recorded runs among what is dropped or chosen, and holds them until there is data. */
import { create } from 'zustand';
import type { CallOptions, DatasetHandle } from '../../../protocol/calls/calls.ts';
import type { SortedPaths } from '../../../protocol/dataset/recordings.ts';
import { call, sortPaths, uploadFiles, type PickedFile } from '../../engine/client.ts';
import { shell } from '../../engine/launch.ts';
import { recordingUploads } from '../../recording/uploads.ts';
import { runJob, showError, useJobs } from '../jobs.ts';
import { askForFiles, pickFile } from './attachments.ts';
import { useDataset } from './dataset.ts';
import { attachRecording } from './recording.ts';

export const ARRAY_FILE = /\.(np[yz]|pth?|safetensors|h5|hdf5|mat)(\.gz)?$/i;

type Found = SortedPaths['recordings'];

/** Runs that came before their data, or with it. They belong to the next dataset that opens. */
export const useWaitingRecordings = create<{ waiting: Found }>(() => ({ waiting: [] }));

export function holdRecordings(waiting: Found): void {
  useWaitingRecordings.setState({ waiting });
}

async function attachAll(recordings: Found): Promise<void> {
  for (const recording of recordings) await attachRecording(recording);
}

export function attachWaiting(): void {
  const { waiting } = useWaitingRecordings.getState();
  holdRecordings([]);
  void attachAll(waiting);
}

/** Copies them to the engine for as long as it runs, and gives their paths there. */
export function uploadWithRecordings(files: PickedFile[]): Promise<string[]> {
  return runJob('copy', 'Copying the files', (job) => uploadFiles(recordingUploads(files), job));
}

/** Attaches or holds the runs among the paths, and gives the others. */
export async function takeRecordings(paths: string[]): Promise<string[]> {
  const [{ data, recordings }, { open, draft }] = [await sortPaths(paths), useDataset.getState()];
  if (recordings.length === 0) return data;
  const isDataComing =
    data.length > 0 || useJobs.getState().jobs.some(({ kind }) => kind === 'open');
  if (open && !draft && !isDataComing) await attachAll(recordings);
  else holdRecordings(recordings);
  return data;
}

/**
 * Whether a draft is one array of epochs × rows × classes for the open dataset. One of epochs × rows
 * could as well be a few wide vectors, and is attached only when the curator says so.
 */
export async function holdsLogits(
  { id, paths }: DatasetHandle,
  job: CallOptions,
): Promise<boolean> {
  const open = useDataset.getState().open?.summary;
  if (!open || paths.length > 1 || !ARRAY_FILE.test(paths[0])) return false;
  const { columns, rowCount: epochs } = await call(id, 'preview', {}, job);
  const shape = (columns.length === 1 && columns[0].shape) || [];
  const [[rows, outputs], classes] = [shape, open.classes.filter(({ count }) => count > 0)];
  const hasRows = [open.rowCount, open.splits.train].includes(rows) && epochs < rows;
  // One logit serves two classes.
  return shape.length === 2 && hasRows && Math.max(2, outputs) >= classes.length;
}

async function pickFolder(): Promise<string[]> {
  if (shell) return shell.choosePaths('folder');
  const files = await askForFiles('folder');
  return files.length > 0 ? uploadWithRecordings(files) : [];
}

/** Asks for a recorder's folder or an array. The engine says what is wrong with anything else. */
export async function askForRecording(kind: 'folder' | 'file'): Promise<void> {
  try {
    const [path] = kind === 'folder' ? await pickFolder() : [await pickFile()];
    if (path === undefined) return;
    const { recordings } = await sortPaths([path]);
    await attachRecording(recordings.at(0) ?? { path, isCopy: !shell });
  } catch (error) {
    showError(error);
  }
}
