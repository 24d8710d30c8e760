import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { Edited } from '../../features/edited.ts';
import { labelledPool, type Pool } from '../../features/pool.ts';

/** The labelled rows of the test split, or else of the validation split, if either has any. */
export function labelledSplit(edited: Edited): { name: string; pool: Pool } | undefined {
  for (const name of ['test', 'validation'] as const) {
    const pool = edited.split(name);
    if (pool?.target.labels.some((label) => label !== UNLABELLED))
      return { name, pool: labelledPool(pool) };
  }
  return undefined;
}
