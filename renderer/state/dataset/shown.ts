/** Puts a dataset on screen in place of the one before. */
import type { DatasetHandle } from '../../../protocol/calls/calls.ts';
import type { DatasetSummary } from '../../../protocol/dataset/dataset.ts';
import type { OpenProject } from '../../../protocol/project/project.ts';
import { sourcesIn } from '../../../protocol/project/signal-sources.ts';
import { showView } from '../../boxes/view-switch.ts';
import { projectOf } from '../../engine/projects.ts';
import { cancelJobs, datasetJobs } from '../jobs.ts';
import { adoptProject, useProject } from '../project/project.ts';
import { restoreView } from '../project/saved-view.ts';
import { suggestMethods } from '../screens/comparison.ts';
import { adoptReleased } from '../screens/experiments.ts';
import { startRun } from '../screens/run.ts';
import { useSources } from '../screens/signal-sources.ts';
import { layOut } from '../view/layout.ts';
import { resetDatasetStores } from './dataset-store.ts';
import { useDataset, type OpenDataset } from './dataset.ts';
import { attachWaiting } from './dropped-recordings.ts';
import { readChosenRecording } from './recording.ts';

export function show(open: OpenDataset | null, project: OpenProject | null): void {
  restoreView(project?.view ?? {}, () => {
    cancelJobs(...datasetJobs);
    resetDatasetStores();
    useDataset.setState({ open, draft: null });
    document.title = open ? `${open.summary.name} – Winnow` : 'Winnow';
    adoptProject(project);
    // Before anything runs, so that it waits for the recording.
    useSources.setState(sourcesIn(project?.view ?? {}));
    void readChosenRecording();
    if (open) void layOut();
    if (!project?.view.select) startRun();
    suggestMethods();
  });
  if (project) adoptReleased(project.view);
}

export async function showOpened(handle: DatasetHandle, summary: DatasetSummary): Promise<void> {
  show({ handle, summary }, await projectOf(handle.id));
  if (useProject.getState().project?.view.objects?.isShown && summary.edits.boxes)
    await showView('objects');
  attachWaiting();
}
