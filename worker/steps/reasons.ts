import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import type { Run } from '../../protocol/methods/results.ts';
import type { RowReason } from '../../protocol/steps/steps.ts';
import { countAtMost } from '../compute/order.ts';
import type { Pool } from '../features/pool.ts';
import type { Subset } from '../methods/method.ts';
import { findMethod } from '../methods/registry.ts';
import type { Workspace } from '../methods/workspace.ts';
import type { Passed } from './funnel.ts';

/**
 * Gives the first cause for which a source row is not kept. For a kept row it gives a step's
 * correction, if there was one. A row of a held-out split has none, unless the curator dropped it.
 */
export function reasonsOf(
  { edited }: Workspace,
  run: Run,
  { passed, pool, subset }: { passed: Passed; pool: Pool; subset: Subset },
): (row: number, full?: boolean) => RowReason | undefined {
  const [{ splitOfRow, labels }, { title }] = [edited.dataset, findMethod('subset', run.method)];
  const faults = new Map(edited.original.features.excluded.map(({ row, reason }) => [row, reason]));
  const [isKept, pinnedOut] = [new Uint8Array(splitOfRow.length), new Set(run.pins?.out)];
  for (const at of subset.rows) isKept[pool.sourceRows[at]] = 1;

  const byMethod = (row: number): string => {
    if (pinnedOut.has(row)) return 'pinned out by you';
    const at = countAtMost(pool.sourceRows, row) - 1;
    if (pool.sourceRows[at] === row)
      return subset.reasonOf?.(at) ?? `not among the rows that ${title} chose`;
    return labels.ofRow[row] === UNLABELLED
      ? `has no label, which ${title} needs`
      : `a target row, by which ${title} measures the others`;
  };
  return (row, full) => {
    if (edited.isDropped(row)) return { text: 'dropped by you' };
    if (splitOfRow[row] !== 0) return undefined;
    if (faults.has(row)) return { text: `unusable: ${faults.get(row)}` };
    const byStep = passed.reasonOf(row, full);
    if (isKept[row] || (byStep && byStep.corrected === undefined)) return byStep;
    return { text: byMethod(row) };
  };
}
