import type { OpenProject, ProjectOpening, ProjectDraft } from '../../protocol/project/project.ts';
import type { RecentProject, WorkChange } from '../../protocol/project/project.ts';
import { send } from './client.ts';

export async function recentProjects(): Promise<RecentProject[]> {
  return (await send('GET', 'projects')).json();
}

/** Gives those that remain. */
export async function forgetProject(path: string): Promise<RecentProject[]> {
  return (await send('POST', 'projects/forget', { path })).json();
}

export async function draftProject(
  opening: ProjectOpening,
  signal: AbortSignal,
): Promise<ProjectDraft> {
  return (await send('POST', 'projects/open', opening, signal)).json();
}

export async function projectOf(dataset: string): Promise<OpenProject> {
  return (await send('GET', `projects/${dataset}`)).json();
}

export async function sendChange(
  dataset: string,
  change: WorkChange,
): Promise<Pick<OpenProject, 'failure'>> {
  return (await send('PATCH', `projects/${dataset}`, change)).json();
}

export async function saveProjectAs(
  dataset: string,
  path: string,
  replace: boolean,
): Promise<OpenProject> {
  return (await send('POST', `projects/${dataset}/save-as`, { path, replace })).json();
}
