import { create } from 'zustand';
import { datasetIdOf } from '../../../protocol/calls/object-view.ts';
import { reportOf } from '../../../protocol/errors.ts';
import { PROJECT_EXTENSION } from '../../../protocol/project/project-name.ts';
import type {
  OpenProject,
  ProjectOpening,
  SourceTrouble,
  WorkChange,
} from '../../../protocol/project/project.ts';
import { changed, followedBy } from '../../../protocol/project/work.ts';
import { shell } from '../../engine/launch.ts';
import { projectOf, saveProjectAs, sendChange } from '../../engine/projects.ts';
import { useDataset } from '../dataset/dataset.ts';
import { showError } from '../jobs.ts';

const SAVE_DELAY_MS = 400;

/** What a dialog asks of the curator. A browser has to ask for paths, having no native dialogs. */
export type Question =
  | { type: 'sources'; opening: ProjectOpening; troubles: SourceTrouble[] }
  | { type: 'path' }
  | { type: 'save-as' };

interface ProjectState {
  project: OpenProject | null;
  /** Whether some change has yet to reach the engine. */
  saving: boolean;
  question: Question | null;
}

export const useProject = create<ProjectState>(() => ({
  project: null,
  saving: false,
  question: null,
}));

let unsent: WorkChange | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let inFlight = Promise.resolve();

function datasetId(): string | undefined {
  const id = useDataset.getState().open?.handle.id;
  return id && datasetIdOf(id);
}

export function updateProject(change: Partial<OpenProject>): void {
  useProject.setState(({ project }) => ({ project: project && { ...project, ...change } }));
}

export function adoptProject(project: OpenProject | null): void {
  unsent = undefined;
  useProject.setState({ project, saving: false, question: null });
}

export function askAbout(question: Question | null): void {
  useProject.setState({ question });
}

async function sendUnsent(): Promise<void> {
  const [id, change] = [datasetId(), unsent];
  if (!id || !change) return;
  unsent = undefined;
  const outcome = await sendChange(id, change).catch((error: unknown) => {
    if (id === datasetId()) unsent = followedBy(change, unsent);
    return { failure: reportOf(error).message };
  });
  if (id !== datasetId()) return;
  updateProject(outcome);
  useProject.setState({ saving: unsent !== undefined });
}

/** Settles once the engine has answered for every change so far. */
export function saveNow(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  if (useProject.getState().project?.failure) unsent ??= {};
  return (inFlight = inFlight.then(sendUnsent));
}

/** The change shows at once, and is saved a moment later along with any that follow it. */
export function changeWork(change: WorkChange): void {
  const { project } = useProject.getState();
  if (!project) return;
  unsent = followedBy(unsent, change);
  useProject.setState({ project: { ...project, ...changed(project, change) }, saving: true });
  timer ??= setTimeout(() => void saveNow(), SAVE_DELAY_MS);
}

/** Picks up what the engine knows: whether the last save failed, and another window's work. */
export async function refreshProject(): Promise<void> {
  const id = datasetId();
  await saveNow();
  const fail = (error: unknown): undefined => {
    if (id === datasetId()) updateProject({ failure: reportOf(error).message });
  };
  const found = id && (await projectOf(id).catch(fail));
  if (!found || id !== datasetId()) return;
  const { view, earlier, notes, ...shared } = { ...found, ...changed(found, unsent ?? {}) };
  updateProject(shared);
}

export async function saveAt(path: string, replace: boolean): Promise<void> {
  await saveNow();
  await saveProjectAs(datasetId() ?? '', path, replace);
  await refreshProject();
}

export async function saveAs(): Promise<void> {
  const { project } = useProject.getState();
  if (!project) return;
  if (!shell) return askAbout({ type: 'save-as' });
  const path = await shell.chooseSavePath(project.name + PROJECT_EXTENSION);
  if (path) await saveAt(path, true).catch(showError);
}

// A page that is going away cannot wait for the save before.
addEventListener('pagehide', () => void sendUnsent());
