import type { ReactElement } from 'react';
import { PROJECT_EXTENSION } from '../../protocol/project/project-name.ts';
import { openProject } from '../state/dataset/opening.ts';
import { askAbout, saveAt, useProject } from '../state/project/project.ts';
import { PathDialog } from './PathDialog.tsx';
import { SourcesDialog } from './SourcesDialog.tsx';

export function ProjectQuestion(): ReactElement | null {
  const { question, project } = useProject();
  switch (question?.type) {
    case 'sources':
      return <SourcesDialog {...question} />;
    case 'path':
      return (
        <PathDialog
          title="Open a project"
          help="A browser does not say where a file lies, and a project needs to know. Type the path of the .winnow file on the machine where Winnow runs."
          verb="Open project"
          onAccept={async (path) => {
            askAbout(null);
            await openProject({ path });
          }}
        />
      );
    case 'save-as':
      return (
        <PathDialog
          title="Save the project as"
          help="Type a path on the machine where Winnow runs; a name alone goes in the folder where it was started. If you give a folder, the project keeps its name. From then on the project is saved there."
          verb="Save"
          suggestion={`${project?.name}${PROJECT_EXTENSION}`}
          onAccept={(path) => saveAt(path, false).then(() => askAbout(null))}
        />
      );
    default:
      return null;
  }
}
