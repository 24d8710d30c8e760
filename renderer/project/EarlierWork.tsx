import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { openProject } from '../state/dataset/opening.ts';
import { updateProject, useProject } from '../state/project/project.ts';
import { describeTime, describeWork } from './words.ts';

/** Opening data begins a new project, which is not always what was meant. */
export function EarlierWork(): ReactElement | null {
  const earlier = useProject((state) => state.project?.earlier);
  if (!earlier) return null;
  const facts = [describeWork(earlier), describeTime(earlier.usedAt)].filter(Boolean).join('; ');
  return (
    <aside className="row toast" aria-label="Earlier work">
      <span>
        You have worked on {earlier.located ? 'other data of this name' : 'this data'} before (
        {facts}).
      </span>
      <button
        className="button primary"
        onClick={() => void openProject({ path: earlier.path, located: earlier.located })}
      >
        {earlier.located ? 'Carry that work over' : 'Continue that project'}
      </button>
      <button
        className="button quiet"
        aria-label="Stay in the new project"
        title="Stay in the new project"
        onClick={() => updateProject({ earlier: null })}
      >
        <X />
      </button>
    </aside>
  );
}
