/** Embeds the open dataset with a pretrained encoder while the curator works, and then switches. */
import type { DatasetHandle } from '../../../protocol/calls/calls.ts';
import { datasetIdOf } from '../../../protocol/calls/object-view.ts';
import type { DatasetSummary } from '../../../protocol/dataset/dataset.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import { showView } from '../../boxes/view-switch.ts';
import { addSuccessor, call, removeDataset } from '../../engine/client.ts';
import { runJob, useJobs } from '../jobs.ts';
import { changeWork, saveNow } from '../project/project.ts';
import { setSearch, useSearch } from '../view/search.ts';
import { useView } from '../view/view.ts';
import { datasetStore } from './dataset-store.ts';
import { openDataset, useDataset } from './dataset.ts';
import { editsSent } from './edits.ts';
import { showOpened } from './shown.ts';

/** How long the curator must have left the window alone for it to switch by itself. */
const QUIET_MS = 3000;
const POLL_MS = 250;

export type Upgrade =
  | { step: 'embedding' }
  | { step: 'ready'; successor: DatasetHandle; features: string }
  | { step: 'done'; features: string }
  | { step: 'failed'; encoder: string; message: string };

export const useUpgrade = datasetStore<{ upgrade: Upgrade | null }>(() => ({ upgrade: null }));

function setUpgrade(upgrade: Upgrade | null): void {
  useUpgrade.setState({ upgrade });
}

let touchedAt = -Infinity;
for (const event of ['pointerdown', 'pointerup', 'keydown', 'wheel', 'input'])
  addEventListener(event, () => (touchedAt = performance.now()), { capture: true, passive: true });

/** On other screens a key may be meant for a row, and a result may have taken minutes. */
function maySwitchUnasked(): boolean {
  const { screen, lasso } = useView.getState();
  return (
    screen === 'select' &&
    !lasso &&
    useJobs.getState().jobs.length === 0 &&
    !document.querySelector('dialog[open], :active') &&
    performance.now() - touchedAt > QUIET_MS
  );
}

function fail(encoder: string, error: unknown): void {
  setUpgrade({ step: 'failed', encoder, message: reportOf(error).message });
}

/** Edits, pins, the screen and the search carry over. Results are computed again. */
export async function switchFeatures(): Promise<void> {
  const { upgrade } = useUpgrade.getState();
  if (upgrade?.step !== 'ready') return;
  const { successor, features } = upgrade;
  setUpgrade(null);
  try {
    await runJob('open', 'Switching the features', async () => {
      const wereObjects = openDataset().summary.objectsOf !== undefined;
      await showView('pictures');
      await editsSent();
      await saveNow();
      const summary: DatasetSummary = await call(successor.id, 'open', successor.options);
      const [{ screen }, { filter }] = [useView.getState(), useSearch.getState()];
      await showOpened(successor, summary);
      useView.setState({ screen });
      setSearch(filter);
      if (wereObjects) await showView('objects');
    });
    setUpgrade({ step: 'done', features });
  } catch (error) {
    fail(successor.options.encoder ?? '', error);
  }
}

function switchWhenQuiet(ready: Upgrade): void {
  if (useUpgrade.getState().upgrade !== ready) return;
  if (maySwitchUnasked()) void switchFeatures();
  else setTimeout(() => switchWhenQuiet(ready), POLL_MS);
}

/** The project notes the encoder until it is in use, so that a restart goes on embedding. */
function notePending(encoder: string | null): void {
  changeWork({ view: { upgrade: { encoder } } });
}

export function dismissUpgrade(): void {
  if (useUpgrade.getState().upgrade?.step === 'failed') notePending(null);
  setUpgrade(null);
}

/** `download` only when the curator has just asked: a project's word is not enough. */
export async function startUpgrade(encoder: string, download: boolean): Promise<void> {
  const { id, paths, options } = openDataset().handle;
  const isStillOpen = (): boolean =>
    datasetIdOf(useDataset.getState().open?.handle.id ?? '') === datasetIdOf(id);
  setUpgrade({ step: 'embedding' });
  notePending(encoder);
  let added: DatasetHandle | undefined;
  try {
    const prepared = await runJob('embed', 'Starting the encoder', async (job) => {
      added = await addSuccessor(paths);
      const request = { options: { ...options, encoder }, download };
      return { handle: added, ...(await call(added.id, 'prepare', request, job)) };
    });
    const successor = { ...prepared.handle, options: { ...options, encoder: prepared.encoder } };
    const ready: Upgrade = {
      step: 'ready',
      successor,
      features: prepared.features.replace(/ \(from .*/, ''),
    };
    setUpgrade(ready);
    switchWhenQuiet(ready);
  } catch (error) {
    if (added) removeDataset(added.id).catch(() => {});
    if (!isStillOpen()) return;
    if (!isCancelled(error)) return fail(encoder, error);
    notePending(null);
    setUpgrade(null);
  }
}
