import { useEffect, useState, type ReactElement } from 'react';
import type { RecentProject } from '../../protocol/project/project.ts';
import { counted } from '../../protocol/words.ts';
import { forgetProject, recentProjects } from '../engine/projects.ts';
import { useActions } from '../state/commands/actions.ts';
import { openProject } from '../state/dataset/opening.ts';
import { showError } from '../state/jobs.ts';
import { Entry } from './Entry.tsx';
import { describeTime, describeWork } from './words.ts';

function factsOf(project: RecentProject): string {
  if (!project.holds) return 'Damaged, or from a newer Winnow';
  return [counted(project.holds.rows, 'row'), describeWork(project)].filter(Boolean).join(' · ');
}

function mayDelete(project: RecentProject): boolean {
  const work = describeWork(project);
  return confirm(
    `Delete the project ${project.name}${work && `, with its ${work}`}? Your own files stay as they are.`,
  );
}

export function RecentProjects(): ReactElement | null {
  const [projects, setProjects] = useState<RecentProject[]>([]);
  useEffect(() => void recentProjects().then(setProjects, showError), []);
  const open = ({ path }: RecentProject): void => void openProject({ path });
  useActions(projects.map((each) => ({ title: `Open ${each.name}`, run: () => open(each) })));
  if (projects.length === 0) return null;

  const remove = (project: RecentProject): void => {
    if (!project.automatic || mayDelete(project))
      forgetProject(project.path).then(setProjects, showError);
  };
  return (
    <section className="recent-projects section" aria-label="Recent projects">
      <h2>Recent projects</h2>
      <ul className="entries">
        {projects.map((project) => (
          <Entry
            key={project.path}
            name={project.name}
            facts={factsOf(project)}
            hint={project.path}
            aside={describeTime(project.usedAt)}
            onChoose={() => open(project)}
            removal={{
              title: project.automatic
                ? `Delete ${project.name}`
                : `Take ${project.name} off the list`,
              run: () => remove(project),
            }}
          />
        ))}
      </ul>
    </section>
  );
}
