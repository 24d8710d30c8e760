import { Check, CircleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { useConnection } from '../engine/connection.ts';
import { useActions } from '../state/commands/actions.ts';
import { fileName } from '../state/dataset/attachments.ts';
import { refreshProject, saveAs, useProject } from '../state/project/project.ts';
import './project.css';

export function SaveState(): ReactElement | null {
  const { project, saving } = useProject();
  const isLost = useConnection((connection) => connection.isLost);
  useActions([
    {
      title: 'Save the project as…',
      keys: ['Mod+Shift+S'],
      group: 'General',
      disabled: !project,
      run: () => void saveAs(),
    },
  ]);
  if (!project) return null;
  const { path, automatic } = project;
  const failure = isLost
    ? "Not saving: Winnow's engine cannot be reached."
    : project.failure && `Not saved: ${project.failure}`;
  return (
    <span className="row save-state">
      {failure ? (
        <>
          <span className="row clipped not-saved" role="alert" title={failure}>
            <CircleAlert />
            <span className="clipped">{failure}</span>
          </span>
          <button className="link" onClick={() => void refreshProject()}>
            Try again
          </button>
        </>
      ) : (
        <span className="row clipped" title={path} aria-busy={saving} data-testid="save-state">
          <Check />
          <span className="clipped">
            {automatic ? 'Saved automatically' : `Saved in ${fileName(path)}`}
          </span>
        </span>
      )}
      <button className="link" onClick={() => void saveAs()}>
        Save As…
      </button>
    </span>
  );
}
