/** What steps have done, in the terms of the whole dataset. */
import type { Funnel } from '../../protocol/steps/steps.ts';
import { Edited } from '../features/edited.ts';
import type { Workspace } from '../methods/workspace.ts';
import type { Passed } from './funnel.ts';

export function funnelOf({ edited }: Workspace, { results, pool }: Passed): Funnel {
  const source = edited.dataset.trainingRows.length;
  return {
    source,
    unusable: source - edited.whole.size,
    discarded: edited.whole.size - edited.training.size,
    steps: results,
    left: pool.size,
  };
}

/** With the steps' corrections as one more edit, so that an export writes them like the curator's. */
export function withCorrections(
  edited: Edited,
  { corrections }: Pick<Passed, 'corrections'>,
): Edited {
  if (corrections.size === 0) return edited;
  const rowsOf = new Map<string, number[]>();
  for (const [row, label] of corrections)
    if (!rowsOf.get(label)?.push(row)) rowsOf.set(label, [row]);
  const edit = {
    relabel: Array.from(rowsOf, ([label, rows]) => ({
      rows,
      label,
      origin: 'suggestion' as const,
    })),
  };
  return new Edited(edited.original, [...edited.edits, edit], edited.overlay.with(edit));
}
