import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { openBoxes, type BoxFinding } from './flagged-boxes.ts';

/** Under a picture in Review's list: its first box that still needs a verdict. */
export function BoxNote({ finding }: { finding: BoxFinding }): ReactElement {
  const { classes, edits } = useSummary();
  const [first, ...others] = openBoxes(finding, { classes, boxes: edits.boxes });
  if (!first) return <span className="muted">decided</span>;
  return (
    <>
      {first.kind === 'label' ? (
        <>
          → <ClassName label={first.suggested} />
        </>
      ) : (
        <span className="clipped">{first.flaw.replaceAll('-', ' ')}</span>
      )}
      {others.length > 0 && <span className="muted">+{others.length}</span>}
    </>
  );
}
