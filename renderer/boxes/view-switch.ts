/** Switches a detection dataset between its pictures and its objects. Each view keeps its place. */
import { datasetIdOf, isObjectView, objectViewId } from '../../protocol/calls/object-view.ts';
import { placeOfBox } from '../../protocol/dataset/boxes.ts';
import type { DatasetSummary } from '../../protocol/dataset/dataset.ts';
import { call } from '../engine/client.ts';
import { datasetStore, swapViewStores } from '../state/dataset/dataset-store.ts';
import { openDataset, useDataset, type OpenDataset } from '../state/dataset/dataset.ts';
import { editsSent } from '../state/dataset/edits.ts';
import { readChosenRecording } from '../state/dataset/recording.ts';
import { cancelJobs, showError, useJobs } from '../state/jobs.ts';
import { useProject } from '../state/project/project.ts';
import { keepForObjects, restoreView } from '../state/project/saved-view.ts';
import { useReview } from '../state/screens/review.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { layOut, useLayout } from '../state/view/layout.ts';
import { setSearch } from '../state/view/search.ts';
import { showDetail, showScreen, useView, type Screen } from '../state/view/view.ts';
import { chooseBox } from './box-view.ts';

export type DetectionView = 'pictures' | 'objects';

const useVisits = datasetStore(() => ({ hasSeenObjects: false }));

/** A selection that the switch broke off, or whose pins an undo has changed since, is made again. */
function resumeSelection({ edits }: DatasetSummary): void {
  const { answered, pins = { in: [], out: [] } } = useRun.getState();
  if (!answered || JSON.stringify(pins) !== JSON.stringify(edits.pins)) choose({});
}

function swapTo(open: OpenDataset): void {
  const isShown = isObjectView(open.handle.id);
  const isFirst = isShown && !useVisits.getState().hasSeenObjects;
  const saved = isFirst ? useProject.getState().project?.view.objects : undefined;
  restoreView(saved ?? {}, () => {
    // These would answer into the other view. An experiment or an embedding goes on.
    cancelJobs('layout', 'audit', 'filter', 'import', 'dynamics', 'steps', 'fit');
    if (!useReview.getState().audit) useReview.setState({ started: false });
    useView.setState({ hover: null, detail: null, exporting: false });
    swapViewStores();
    useDataset.setState({ open });
    if (isShown) useView.setState({ screen: 'review' });
  });
  useVisits.setState({ hasSeenObjects: true });
  keepForObjects({ isShown });
  if (isFirst) void readChosenRecording();
  else setSearch({});
  if (!useLayout.getState().settled) void layOut();
  if (!isShown) resumeSelection(open.summary);
}

let switching: Promise<unknown> = Promise.resolve();

/** Resolves to whether that view is now on show. */
export function showView(view: DetectionView): Promise<boolean> {
  const turn = async (): Promise<boolean> => {
    const { open } = useDataset.getState();
    if (!open) return false;
    const id = (view === 'objects' ? objectViewId : datasetIdOf)(open.handle.id);
    if (id === open.handle.id) return true;
    if (useJobs.getState().jobs.some(({ kind }) => kind === 'recording')) return false;
    const sent = editsSent();
    await sent;
    const summary = await call(id, 'summary', {});
    if (useDataset.getState().open?.handle.id !== open.handle.id) return false;
    // An edit that was made meanwhile may be missing from this summary.
    if (sent !== editsSent()) return turn();
    swapTo({ handle: { ...open.handle, id }, summary });
    return true;
  };
  const done = switching.then(turn).catch((error: unknown) => (showError(error), false));
  switching = done;
  return done;
}

/** Review serves both views. Every other screen works on whole pictures, and so leads back to them. */
export function goToScreen(screen: Screen): void {
  if (screen === 'review' || !openDataset().summary.objectsOf) return showScreen(screen);
  void showView('pictures').then((isShown) => isShown && showScreen(screen));
}

export async function showAmongObjects(picture: number, box: number): Promise<void> {
  const row = (openDataset().summary.edits.boxes?.starts[picture] ?? 0) + box;
  // The cursor may rest on a changed row even where the list or the filters leave it out.
  if (await showView('objects')) useView.setState({ cursor: row, changedRow: row });
}

export async function showPictureOf(object: number): Promise<void> {
  const starts = openDataset().summary.edits.boxes?.starts;
  if (!starts || !(await showView('pictures'))) return;
  const { row, box } = placeOfBox(starts, object);
  chooseBox(row, box);
  showDetail(row);
}
