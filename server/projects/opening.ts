import { realpath } from 'node:fs/promises';
import type { ProjectOpening, ProjectDraft } from '../../protocol/project/project.ts';
import type { Datasets } from '../datasets.ts';
import { ProjectFile } from './project-file.ts';
import type { ProjectStore } from './project-store.ts';
import { Project } from './project.ts';
import { canFollow, findSources } from './relink.ts';
import { openingInstead } from './replacing.ts';
import { openingOf } from './sources.ts';

/** Makes a draft of a project whose sources are there. Nothing is written before it opens. */
export async function draftProject(
  datasets: Datasets,
  projectStore: ProjectStore,
  { path, located, carryOver, instead }: ProjectOpening,
): Promise<ProjectDraft> {
  const { current } = datasets;
  if (current && datasets.projectOf(current.id).path === (await realpath(path).catch(() => '')))
    return { handle: current };
  await datasets.remove();

  const [file, saved] = await ProjectFile.open(path, projectStore);
  let project: Project | undefined;
  try {
    const { sources: known, troubles } = await findSources(file.path, saved.sources, located);
    const present = known.filter((_, at) => !troubles.some(({ position }) => position === at));
    const opening = instead
      ? await openingInstead(instead, saved, present, projectStore)
      : openingOf({ sources: known, reading: saved.reading });
    if (instead || troubles.length === 0 || (!carryOver && canFollow(saved, troubles))) {
      project = new Project(file, saved, projectStore);
      return { handle: datasets.addDraftFrom(opening, { project, known }) };
    }
    if (!carryOver || troubles.some(({ state }) => state === 'missing')) return { troubles };
    const carried = carryOver === 'work' ? saved : undefined;
    return { handle: datasets.addDraftFrom(opening, { carried, known }) };
  } finally {
    if (!project) file.close();
  }
}
