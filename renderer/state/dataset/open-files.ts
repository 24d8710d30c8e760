/** What becomes of the files that the curator drops or chooses. */
import type { CallOptions, DatasetHandle } from '../../../protocol/calls/calls.ts';
import { SAMPLE } from '../../../protocol/dataset/dataset.ts';
import { isProjectPath } from '../../../protocol/project/project-name.ts';
import {
  addDataset,
  addToDraft,
  call,
  sortPaths,
  uploadDataset,
  uploadFiles,
  uploadToDraft,
  type PickedFile,
} from '../../engine/client.ts';
import { runFolders } from '../../recording/uploads.ts';
import { showError } from '../jobs.ts';
import { askAbout } from '../project/project.ts';
import { useDataset } from './dataset.ts';
import { holdsLogits, takeRecordings, uploadWithRecordings } from './dropped-recordings.ts';
import {
  begin,
  discard,
  extendDraft,
  mayLeave,
  open,
  openProject,
  preview,
  type NextStep,
} from './opening.ts';
import { attachRecording } from './recording.ts';

const collator = new Intl.Collator('en', { numeric: true });

/** A file dialog or a drop gives shards in no particular order. */
function byName(a: string, b: string): number {
  return collator.compare(a, b);
}

/** An array of the open dataset's logits is its training run. `place` gives a path that lasts. */
function previewOrAttach(
  place: (job: CallOptions) => Promise<string[]>,
  isCopy: boolean,
): NextStep {
  return async (handle, job) => {
    if (!(await holdsLogits(handle, job))) return preview(handle, job);
    const [path] = await place(job);
    discard(handle);
    void attachRecording({ path, isCopy });
  };
}

/** While a draft is on show, more files join it. */
export async function openData(paths: string[]): Promise<void> {
  const project = paths.find(isProjectPath);
  if (project) return openProject({ path: project });
  const { draft } = useDataset.getState();
  if (!draft && !(await mayLeave())) return;
  if (paths.length === 1 && paths[0] === SAMPLE) return begin(() => addDataset(paths), open);
  const sorted = paths.toSorted(byName);
  if (draft) return extendDraft(draft, (job) => addToDraft(sorted, job));
  return begin(
    () => addDataset(sorted),
    previewOrAttach(async () => sorted, false),
  );
}

/** Recorded runs among them go to the data that they came with, or else to the open dataset. */
export async function openPaths(paths: string[]): Promise<void> {
  const data = await takeRecordings(paths).catch(showError);
  if (data?.length) await openData(data);
}

export async function openUploads(files: PickedFile[]): Promise<void> {
  // A copy of a project would have neither its sources nor a lasting place to be saved.
  if (files.some(({ path }) => isProjectPath(path) && !path.includes('/')))
    return askAbout({ type: 'path' });
  if (runFolders(files).length > 0) return uploadWithRecordings(files).then(openPaths, showError);
  const { draft } = useDataset.getState();
  const sorted = files.toSorted((a, b) => byName(a.path, b.path));
  if (draft) return extendDraft(draft, (job) => uploadToDraft(sorted, job));
  const next = previewOrAttach((job) => uploadFiles(sorted, job), true);
  if (await mayLeave()) await begin((job) => uploadDataset(sorted, job), next);
}

/**
 * Drafts the open dataset with a run's embeddings as the features, in place of those that it has.
 * Without a run, its own columns are the features again.
 */
export function chooseEmbeddings({ paths, options }: DatasetHandle, run?: string): Promise<void> {
  const others = (options.roles ?? []).filter(({ role }) => !['vector', 'features'].includes(role));
  const reading = { ...options, encoder: undefined, onlyGivenInputs: false, roles: others };
  return begin(
    async () => addDataset((await sortPaths(paths)).data.concat(run ?? []), true),
    async (handle, job) => {
      const { columns } = await call(handle.id, 'preview', reading, job);
      const recorded = columns.filter(({ isRecorded }) => isRecorded);
      const roles = others.concat(recorded.map(({ name }) => ({ column: name, role: 'vector' })));
      await preview({ ...handle, options: { ...reading, roles } }, job);
    },
  );
}
