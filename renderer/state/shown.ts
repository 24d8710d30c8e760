/** Puts a dataset on screen in place of the one before. */
import type { DatasetHandle } from '../../protocol/calls.ts';
import type { DatasetSummary } from '../../protocol/dataset.ts';
import type { OpenProject } from '../../protocol/project.ts';
import { projectOf } from '../engine/projects.ts';
import { suggestMethods } from './comparison.ts';
import { resetDatasetStores } from './dataset-store.ts';
import { useDataset, type OpenDataset } from './dataset.ts';
import { adoptReleased } from './experiments.ts';
import { cancelJobs, datasetJobs } from './jobs.ts';
import { layOut } from './layout.ts';
import { adoptProject } from './project.ts';
import { startRun } from './run.ts';
import { restoreView } from './saved-view.ts';

export function show(open: OpenDataset | null, project: OpenProject | null): void {
  restoreView(project?.view ?? {}, () => {
    cancelJobs(...datasetJobs);
    resetDatasetStores();
    useDataset.setState({ open, draft: null });
    document.title = open ? `${open.summary.name} – Winnow` : 'Winnow';
    adoptProject(project);
    if (open) void layOut();
    if (!project?.view.select) startRun();
    suggestMethods();
  });
  if (project) adoptReleased(project.view);
}

export async function showOpened(handle: DatasetHandle, summary: DatasetSummary): Promise<void> {
  show({ handle, summary }, await projectOf(handle.id));
}
