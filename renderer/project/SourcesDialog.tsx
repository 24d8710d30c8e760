import { useState, type ReactElement } from 'react';
import { describeTrouble } from '../../protocol/project/project-name.ts';
import type { ProjectOpening, SourceTrouble } from '../../protocol/project/project.ts';
import { shell } from '../engine/launch.ts';
import { fileName, pickFile } from '../state/dataset/attachments.ts';
import { openProject } from '../state/dataset/opening.ts';
import { showError } from '../state/jobs.ts';
import { askAbout } from '../state/project/project.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice } from '../ui/Notice.tsx';
import { typedPath } from './PathDialog.tsx';
import './project.css';

interface Props {
  opening: ProjectOpening;
  troubles: SourceTrouble[];
}

function Locate({
  trouble,
  onFound,
}: {
  trouble: SourceTrouble;
  onFound(path: string): void;
}): ReactElement {
  const [text, setText] = useState('');
  const { isFolder, path } = trouble;
  const choose = async (): Promise<void> => {
    const chosen = isFolder ? (await shell?.choosePaths('folder'))?.at(0) : await pickFile();
    if (chosen) onFound(chosen);
  };
  const use = (): void => void (text.trim() && onFound(typedPath(text)));
  return (
    <div className="stack">
      <Notice>{describeTrouble(trouble)}</Notice>
      <div className="row">
        <input
          type="text"
          className="path-input"
          aria-label={`Where ${fileName(path)} is now`}
          placeholder={`The path of the original ${isFolder ? 'folder' : 'file'}`}
          spellCheck={false}
          value={text}
          onChange={({ currentTarget }) => setText(currentTarget.value)}
          onKeyDown={({ key }) => key === 'Enter' && use()}
        />
        <button className="button" disabled={text.trim() === ''} onClick={use}>
          Relink
        </button>
        {(shell || !isFolder) && (
          <button className="button" onClick={() => void choose().catch(showError)}>
            Choose…
          </button>
        )}
      </div>
    </div>
  );
}

export function SourcesDialog({ opening, troubles }: Props): ReactElement {
  const job = useJob('open');
  const retry = (change: Partial<ProjectOpening>): void =>
    void openProject({ ...opening, ...change });
  const close = (): void => askAbout(null);
  const footer = (
    <>
      <span className="row spacer muted clipped">{job && <JobProgress job={job} />}</span>
      <button className="button" onClick={close}>
        Cancel
      </button>
    </>
  );
  return (
    <Dialog
      title={`${fileName(opening.path)} needs its data`}
      width={640}
      footer={footer}
      onClose={close}
    >
      <p className="muted">
        {troubles.some(({ state }) => state === 'missing')
          ? 'Say where the data is now: give the file, or the folder that it is in.'
          : 'An earlier Winnow saved this project, and knew its rows only by their numbers. Once it has been opened on the original files, it can follow any change.'}{' '}
        The project has not been changed.
      </p>
      {troubles
        .filter(
          ({ state }) => state === 'missing' || troubles.every((each) => each.state === state),
        )
        .map((trouble) => (
          <Locate
            key={trouble.position}
            trouble={trouble}
            onFound={(path) => retry({ located: { ...opening.located, [trouble.position]: path } })}
          />
        ))}
      {troubles.every(({ state }) => state === 'changed') && (
        <div className="carry-over">
          <h2>Or begin a new project on the changed data</h2>
          <p className="muted small">
            The same columns and reading, with no edits. This is always safe.
          </p>
          <button className="button" onClick={() => retry({ carryOver: 'roles' })}>
            Without my edits
          </button>
          <p className="muted small">
            Only if every row has kept its place: cells corrected, or rows added at the end. Winnow
            cannot check that.
          </p>
          <button className="button" onClick={() => retry({ carryOver: 'work' })}>
            With my edits
          </button>
        </div>
      )}
    </Dialog>
  );
}
