import type { CallOptions, DatasetHandle } from '../../protocol/calls.ts';
import { SAMPLE, type DatasetSummary, type OpenOptions } from '../../protocol/dataset.ts';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import { isProjectPath } from '../../protocol/project-name.ts';
import type { OpenProject, ProjectOpening } from '../../protocol/project.ts';
import {
  addDataset,
  call,
  currentDataset,
  removeDataset,
  uploadDataset,
} from '../engine/client.ts';
import type { PickedFile } from '../engine/client.ts';
import { takeLaunchProject } from '../engine/launch.ts';
import { draftProject, projectOf } from '../engine/projects.ts';
import { resetComparison } from './comparison.ts';
import { useDataset, type Draft, type OpenDataset } from './dataset.ts';
import { cancelJobs, datasetJobs, dismissError, runJob, showError } from './jobs.ts';
import { editsSent } from './edits.ts';
import { layOut, useLayout } from './layout.ts';
import { adoptProject, askAbout, saveNow, useProject } from './project.ts';
import { forgetRows } from './rows.ts';
import { resetRun } from './run.ts';
import { restoreView } from './saved-view.ts';
import { resetView } from './view.ts';

function show(open: OpenDataset | null, project: OpenProject | null): void {
  restoreView(project?.view ?? {}, () => {
    cancelJobs(...datasetJobs);
    forgetRows();
    resetView();
    useLayout.setState({ layout: null, settled: false });
    useDataset.setState({ open, draft: null });
    document.title = open ? `${open.summary.name} – Winnow` : 'Winnow';
    adoptProject(project);
    if (open) void layOut();
    if (!project?.view.select) resetRun();
    resetComparison();
  });
}

async function showOpened(handle: DatasetHandle, summary: DatasetSummary): Promise<void> {
  show({ handle, summary }, await projectOf(handle.id));
}

/** False if some of the project could not be saved, and the curator would rather stay. */
async function mayLeave(): Promise<boolean> {
  await editsSent();
  await saveNow();
  const failure = useProject.getState().project?.failure;
  return !failure || confirm(`${failure}\nWhat has not been saved will be lost. Go on?`);
}

async function open(handle: DatasetHandle, job: CallOptions): Promise<void> {
  await saveNow();
  await showOpened(handle, await call(handle.id, 'open', handle.options, job));
}

function discard({ id }: DatasetHandle): void {
  removeDataset(id).catch(showError);
}

type NextStep = (handle: DatasetHandle, job: CallOptions) => Promise<void>;

async function orDiscard(handle: DatasetHandle, next: NextStep, job: CallOptions): Promise<void> {
  await next(handle, job).catch((error: unknown) => {
    discard(handle);
    throw error;
  });
}

/** Until a new dataset has opened, the one on screen stays as it is. */
async function begin(
  add: (job: CallOptions) => Promise<DatasetHandle>,
  next: NextStep,
): Promise<void> {
  dismissError();
  useDataset.setState({ draft: null });
  await runJob('open', 'Opening', async (job) => orDiscard(await add(job), next, job)).catch(
    showError,
  );
}

async function preview(handle: DatasetHandle, job: CallOptions, failure?: string): Promise<void> {
  const draft = { handle, failure, preview: await call(handle.id, 'preview', handle.options, job) };
  useDataset.setState({ draft });
}

const collator = new Intl.Collator('en', { numeric: true });

/** A file dialog or a drop gives shards in no particular order. */
function byName(a: string, b: string): number {
  return collator.compare(a, b);
}

/** A project whose dataset will not open is shown as a draft, where its settings can be changed. */
async function openOrExplain(handle: DatasetHandle, job: CallOptions): Promise<void> {
  await open(handle, job).catch(async (error: unknown) => {
    if (isCancelled(error)) throw error;
    await preview(handle, job, reportOf(error).message).catch(() => Promise.reject(error));
  });
}

export async function openProject(opening: ProjectOpening): Promise<void> {
  if (!(await mayLeave())) return;
  dismissError();
  useDataset.setState({ draft: null });
  await runJob('open', 'Checking the files', async (job) => {
    const outcome = await draftProject(opening, job.signal);
    askAbout('troubles' in outcome ? { type: 'sources', opening, ...outcome } : null);
    if ('troubles' in outcome || outcome.handle.id === useDataset.getState().open?.handle.id)
      return;
    await orDiscard(outcome.handle, opening.carryOver === 'roles' ? preview : openOrExplain, job);
  }).catch(showError);
}

/** While a draft is on show, more files join it. */
export async function openPaths(paths: string[]): Promise<void> {
  const project = paths.find(isProjectPath);
  if (project) return openProject({ path: project });
  const { draft } = useDataset.getState();
  if (!draft && !(await mayLeave())) return;
  if (paths.length === 1 && paths[0] === SAMPLE) return begin(() => addDataset(paths), open);
  const earlier = draft?.handle.paths ?? [];
  return begin(() => addDataset([...earlier, ...paths.toSorted(byName)]), preview);
}

export async function openUploads(files: PickedFile[]): Promise<void> {
  // A copy of a project would have neither its sources nor a lasting place to be saved.
  if (files.some(({ path }) => isProjectPath(path) && !path.includes('/')))
    return askAbout({ type: 'path' });
  const adding = useDataset.getState().draft !== null;
  if (!adding && !(await mayLeave())) return;
  const sorted = files.toSorted((a, b) => byName(a.path, b.path));
  return begin((job) => uploadDataset(sorted, adding, job), preview);
}

/** The open dataset's files again, to change what its columns are for. */
export function reviewColumns({ paths, options }: DatasetHandle): Promise<void> {
  return begin(async () => ({ ...(await addDataset(paths, true)), options }), preview);
}

/** What goes wrong with a draft is shown in its dialog, where it can be put right. */
async function withDraft(draft: Draft, work: (job: CallOptions) => Promise<void>): Promise<void> {
  useDataset.setState({ draft: { ...draft, failure: undefined } });
  await runJob('open', 'Opening', work).catch((error: unknown) => {
    if (isCancelled(error) || useDataset.getState().draft?.handle.id !== draft.handle.id) return;
    useDataset.setState({ draft: { ...draft, failure: reportOf(error).message } });
  });
}

export function changeDraft(draft: Draft, options: OpenOptions): Promise<void> {
  const changed = { ...draft, handle: { ...draft.handle, options } };
  return withDraft(changed, (job) => preview(changed.handle, job));
}

export function downloadEncoder(draft: Draft, id: string): Promise<void> {
  return withDraft(draft, async (job) => {
    await call(draft.handle.id, 'downloadEncoder', { id }, job);
    await preview({ ...draft.handle, options: { ...draft.handle.options, encoder: id } }, job);
  });
}

export function confirmDraft(draft: Draft): Promise<void> {
  return withDraft(draft, (job) => open(draft.handle, job));
}

export function discardDraft(draft: Draft): void {
  cancelJobs('open');
  useDataset.setState({ draft: null });
  discard(draft.handle);
}

export async function closeDataset(): Promise<void> {
  if (!(await mayLeave())) return;
  const { open: closing } = useDataset.getState();
  if (closing) await removeDataset(closing.handle.id).catch(showError);
  show(null, null);
}

/** Shows the dataset that the server holds: after a reload, or when it was started with one. */
export async function resume(): Promise<void> {
  await runJob('open', 'Opening', async (job) => {
    const handle = await currentDataset();
    if (handle) await showOpened(handle, await call(handle.id, 'summary', {}, job));
  }).catch(showError);
  useDataset.setState({ resuming: false });
  const path = takeLaunchProject();
  if (path) await openProject({ path });
}
