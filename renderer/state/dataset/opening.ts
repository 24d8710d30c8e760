import type { CallOptions, DatasetHandle, ExtendedDraft } from '../../../protocol/calls/calls.ts';
import { SAMPLE, type OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { FAST } from '../../../protocol/dataset/encoders.ts';
import { InputError, isCancelled, reportOf } from '../../../protocol/errors.ts';
import { isProjectPath } from '../../../protocol/project/project-name.ts';
import type { ProjectOpening } from '../../../protocol/project/project.ts';
import {
  addDataset,
  addToDraft,
  call,
  currentDataset,
  readPreferences,
  removeDataset,
  savePreferences,
  uploadDataset,
  uploadFiles,
  uploadToDraft,
} from '../../engine/client.ts';
import type { PickedFile } from '../../engine/client.ts';
import { takeFromLaunch } from '../../engine/launch.ts';
import { draftProject } from '../../engine/projects.ts';
import { encoderPlan, type EncoderChoice } from '../../opening/encoder-plan.ts';
import { runFolders } from '../../recording/uploads.ts';
import { cancelJobs, dismissError, runJob, showError } from '../jobs.ts';
import { askAbout, changeWork, saveNow, useProject } from '../project/project.ts';
import { useDataset, type Draft } from './dataset.ts';
import {
  holdRecordings,
  holdsLogits,
  takeRecordings,
  uploadWithRecordings,
} from './dropped-recordings.ts';
import { editsSent } from './edits.ts';
import { attachRecording } from './recording.ts';
import { show, showOpened } from './shown.ts';
import { startUpgrade } from './upgrade.ts';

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

async function preview(
  { options: { encoder: inUse, ...options }, ...held }: DatasetHandle,
  job: CallOptions,
  { failure, encoder }: Partial<Draft> = {},
): Promise<void> {
  encoder ??= inUse
    ? { ticked: true, name: inUse, inUse }
    : { ticked: (await readPreferences()).usesEncoder };
  const previewed = await call(held.id, 'preview', options, job);
  useDataset.setState({
    draft: { handle: { ...held, options }, preview: previewed, failure, encoder },
  });
}

function pendingEncoder(): string | null | undefined {
  return useProject.getState().project?.view.upgrade?.encoder;
}

/** Goes on with the embedding that a reload or a restart broke off. */
function resumeUpgrade(): void {
  const encoder = pendingEncoder();
  if (encoder) void startUpgrade(encoder, false);
}

const collator = new Intl.Collator('en', { numeric: true });

/** A file dialog or a drop gives shards in no particular order. */
function byName(a: string, b: string): number {
  return collator.compare(a, b);
}

/** A project whose dataset will not open is shown as a draft, where its settings can be changed. */
async function openOrExplain(handle: DatasetHandle, job: CallOptions): Promise<void> {
  await open(handle, job).then(resumeUpgrade, async (error: unknown) => {
    if (isCancelled(error)) throw error;
    await preview(handle, job, { failure: reportOf(error).message }).catch(() =>
      Promise.reject(error),
    );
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

/** The open dataset's files again, to change what its columns are for. */
export function reviewColumns({ paths, options }: DatasetHandle): Promise<void> {
  return begin(async () => ({ ...(await addDataset(paths, true)), options }), preview);
}

/** The same with a run's embeddings as the features, in place of any that the curator had named. */
export function addEmbeddings({ paths, options }: DatasetHandle, run: string): Promise<void> {
  const others = (options.roles ?? []).filter(({ role }) => !['vector', 'features'].includes(role));
  const reading = { ...options, encoder: undefined, onlyGivenInputs: false, roles: others };
  return begin(
    () => addDataset([...paths.filter((path) => path !== run), run], true),
    async (handle, job) => {
      const { columns } = await call(handle.id, 'preview', reading, job);
      const recorded = columns.filter(({ isRecorded }) => isRecorded).slice(-1);
      const roles = [
        ...others,
        ...recorded.map(({ name }) => ({ column: name, role: 'vector' as const })),
      ];
      await preview({ ...handle, options: { ...reading, roles } }, job);
    },
  );
}

/** What goes wrong with a draft is shown in its dialog, where it can be put right. */
async function withDraft(draft: Draft, work: (job: CallOptions) => Promise<void>): Promise<void> {
  useDataset.setState({ draft: { ...draft, failure: undefined } });
  await runJob('open', 'Opening', work).catch((error: unknown) => {
    if (isCancelled(error) || useDataset.getState().draft?.handle.id !== draft.handle.id) return;
    useDataset.setState({ draft: { ...draft, failure: reportOf(error).message } });
  });
}

function extendDraft(
  draft: Draft,
  add: (job: CallOptions) => Promise<ExtendedDraft>,
): Promise<void> {
  return withDraft(draft, async (job) => {
    const { preview: previewed, ...handle } = await add(job).catch((error: unknown) => {
      if (isCancelled(error)) throw error;
      throw new InputError(`Nothing was added. ${reportOf(error).message}`);
    });
    const { encoder } = useDataset.getState().draft ?? draft;
    useDataset.setState({ draft: { handle, preview: previewed, encoder } });
  });
}

export function changeDraft(draft: Draft, options: OpenOptions): Promise<void> {
  const changed = { ...draft, handle: { ...draft.handle, options } };
  return withDraft(changed, (job) => preview(changed.handle, job, { encoder: draft.encoder }));
}

export function chooseEncoder(change: Partial<EncoderChoice>): void {
  const { draft } = useDataset.getState();
  if (!draft) return;
  const encoder = { ...draft.encoder, ...change };
  useDataset.setState({ draft: { ...draft, encoder, failure: undefined } });
  if (encoder.ticked !== draft.encoder.ticked)
    savePreferences({ usesEncoder: encoder.ticked }).catch(showError);
}

export function confirmDraft(draft: Draft): Promise<void> {
  const { handle } = draft;
  const plan = encoderPlan(draft.preview, draft.encoder);
  const name = plan?.isUsed ? plan.name.trim() : '';
  return withDraft(draft, async (job) => {
    if (name && !plan?.inBackground) {
      const request = { options: { ...handle.options, encoder: name }, download: true };
      const { encoder } = await call(handle.id, 'prepare', request, job);
      return open({ ...handle, options: { ...handle.options, encoder } }, job);
    }
    await open(handle, job);
    if (name) void startUpgrade(name, true);
    else if (pendingEncoder()) changeWork({ view: { upgrade: { encoder: null } } });
  });
}

export function discardDraft(draft: Draft): void {
  cancelJobs('open');
  useDataset.setState({ draft: null });
  if (useDataset.getState().open) holdRecordings([]);
  discard(draft.handle);
}

export async function closeDataset(): Promise<void> {
  if (!(await mayLeave())) return;
  const { open: closing } = useDataset.getState();
  if (closing) await removeDataset(closing.handle.id).catch(showError);
  show(null, null);
}

async function upgradeAsRecommended(
  { id, options }: DatasetHandle,
  job: CallOptions,
): Promise<void> {
  const { recommended } = await call(id, 'preview', options, job);
  if (recommended) void startUpgrade(recommended.id + FAST, true);
}

/** Shows the dataset that the server holds: after a reload, or when it was started with one. */
export async function resume(): Promise<void> {
  await runJob('open', 'Opening', async (job) => {
    const handle = await currentDataset();
    if (!handle) return;
    await showOpened(handle, await call(handle.id, 'summary', {}, job));
    if (takeFromLaunch('encoder')) await upgradeAsRecommended(handle, job);
    else resumeUpgrade();
  }).catch(showError);
  useDataset.setState({ resuming: false });
  const path = takeFromLaunch('project');
  if (path) await openProject({ path });
}
