import { Check, Pencil, Pin, PinOff, WandSparkles, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { rowStates } from '../../protocol/dataset/edits.ts';
import { isSameLabel } from '../labels/row-labels.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { usePinSides } from '../state/view/masks.ts';
import { useRowLabels } from '../state/view/step-rows.ts';

const icons = {
  kept: Check,
  relabelled: Pencil,
  dropped: X,
  'pinned in': Pin,
  'pinned out': PinOff,
  'corrected by a step': WandSparkles,
};

/**
 * A badge on a row that the curator has kept, relabelled, dropped or pinned, or whose label a step
 * has corrected. A drop outranks a pin.
 */
export function EditMark({ row }: { row: number }): ReactElement | null {
  const state = rowStates[useSummary().edits.states[row]];
  const pin = ([undefined, 'pinned in', 'pinned out'] as const)[usePinSides()[row]];
  const isCorrected = !isSameLabel(useRowLabels(), useSummary(), row);
  const mark = state === 'dropped' ? state : (pin ?? (isCorrected ? 'corrected by a step' : state));
  if (mark === 'untouched') return null;
  const Icon = icons[mark];
  return (
    <span className={`edit-mark ${state}`} role="img" aria-label={mark} title={mark}>
      <Icon />
    </span>
  );
}
