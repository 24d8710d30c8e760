/** A dataset's way from a draft, whose roles can be changed, to being open, and to being closed. */
import type { CallOptions, DatasetHandle, ExtendedDraft } from '../../../protocol/calls/calls.ts';
import { datasetIdOf } from '../../../protocol/calls/object-view.ts';
import type { OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { FAST } from '../../../protocol/dataset/encoders.ts';
import { InputError, isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { ProjectOpening } from '../../../protocol/project/project.ts';
import {
  addDataset,
  call,
  currentDataset,
  readPreferences,
  removeDataset,
  savePreferences,
} from '../../engine/client.ts';
import { hasClient, takeFromLaunch } from '../../engine/launch.ts';
import { draftProject } from '../../engine/projects.ts';
import { encoderPlan, type EncoderChoice } from '../../opening/encoder-plan.ts';
import { cancelJobs, dismissError, runJob, showError } from '../jobs.ts';
import { askAbout, changeWork, saveNow, useProject } from '../project/project.ts';
import { useDataset, type Draft } from './dataset.ts';
import { holdRecordings } from './dropped-recordings.ts';
import { editsSent } from './edits.ts';
import { show, showOpened } from './shown.ts';
import { startUpgrade } from './upgrade.ts';

/** False if some of the project could not be saved, and the curator would rather stay. */
export async function mayLeave(): Promise<boolean> {
  await editsSent();
  await saveNow();
  const failure = useProject.getState().project?.failure;
  return !failure || confirm(`${failure}\nWhat has not been saved will be lost. Go on?`);
}

export async function open(handle: DatasetHandle, job: CallOptions): Promise<void> {
  await saveNow();
  await showOpened(handle, await call(handle.id, 'open', handle.options, job));
}

export function discard({ id }: DatasetHandle): void {
  removeDataset(id).catch(showError);
}

export type NextStep = (handle: DatasetHandle, job: CallOptions) => Promise<void>;

async function orDiscard(handle: DatasetHandle, next: NextStep, job: CallOptions): Promise<void> {
  await next(handle, job).catch((error: unknown) => {
    discard(handle);
    throw error;
  });
}

/** Until a new dataset has opened, the one on screen stays as it is. */
export async function begin(
  add: (job: CallOptions) => Promise<DatasetHandle>,
  next: NextStep,
): Promise<void> {
  dismissError();
  useDataset.setState({ draft: null });
  await runJob('open', 'Opening', async (job) => orDiscard(await add(job), next, job)).catch(
    showError,
  );
}

export async function preview(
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
    const shown = datasetIdOf(useDataset.getState().open?.handle.id ?? '');
    if ('troubles' in outcome || outcome.handle.id === shown) return;
    await orDiscard(outcome.handle, opening.carryOver === 'roles' ? preview : openOrExplain, job);
  }).catch(showError);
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

export function extendDraft(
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
  let isAdmitted = false;
  await runJob('open', 'Opening', async (job) => {
    const handle = await currentDataset();
    isAdmitted = true;
    if (!handle) return;
    await showOpened(handle, await call(handle.id, 'summary', {}, job));
    if (takeFromLaunch('encoder')) await upgradeAsRecommended(handle, job);
    else resumeUpgrade();
  }).catch(showError);
  // A window whose ticket is spent can open nothing, so it shows only the reason.
  if (hasClient && !isAdmitted) return;
  useDataset.setState({ resuming: false });
  const path = takeFromLaunch('project');
  if (path) await openProject({ path });
}
