import type { ReactElement } from 'react';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { PaperNote } from './PaperNote.tsx';

/** When to use a method, where it loses, and its paper. */
export function MethodNotes({ method }: { method: MethodInfo }): ReactElement {
  return (
    <>
      <p>{method.summary}</p>
      {method.caution && <p className="small muted">{method.caution}</p>}
      <PaperNote method={method} />
    </>
  );
}
