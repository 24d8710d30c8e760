import { Check, Pencil, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { rowStates } from '../../protocol/dataset/edits.ts';
import { useSummary } from '../state/dataset/dataset.ts';

const icons = { kept: Check, relabelled: Pencil, dropped: X };

/** A badge on a row that the curator has kept, relabelled or dropped. */
export function EditMark({ row }: { row: number }): ReactElement | null {
  const state = rowStates[useSummary().edits.states[row]];
  if (state === 'untouched') return null;
  const Icon = icons[state];
  return (
    <span className={`edit-mark ${state}`} role="img" aria-label={state} title={state}>
      <Icon />
    </span>
  );
}
