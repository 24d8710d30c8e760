import type { ReactElement } from 'react';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { Warnings } from '../ui/Notice.tsx';
import { PaperNote } from './PaperNote.tsx';

interface Props {
  method: MethodInfo;
  /** About its budget. They take the place of the caution, which would say much the same. */
  warnings?: string[];
}

/** When to use a method, where it loses, and its paper. */
export function MethodNotes({ method, warnings = [] }: Props): ReactElement {
  return (
    <>
      <p>{method.summary}</p>
      <Warnings warnings={warnings} />
      {warnings.length === 0 && method.caution && <p className="small muted">{method.caution}</p>}
      <PaperNote method={method} />
    </>
  );
}
