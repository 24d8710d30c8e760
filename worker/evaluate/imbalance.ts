import type { ComparisonSetting } from '../../protocol/comparison.ts';
import type { Pool } from '../features/pool.ts';
import { DOMINANT_SHARE } from '../models/auc.ts';

/** The held-out pool's classes must start with the training pool's. */
export function imbalanceOf(training: Pool, heldOut: Pool): ComparisonSetting['imbalance'] {
  const sizes = training.members.map((rows) => rows.length);
  const share = Math.max(...sizes) / training.size;
  if (share < DOMINANT_SHARE) return undefined;
  const rarest = sizes.indexOf(Math.min(...sizes));
  return {
    percent: 100 * share,
    rarest: training.classNames[rarest],
    rarestHeldOut: heldOut.members[rarest].length,
  };
}

/** Whether two of the training classes have held-out rows, without which there is no AUC. */
export function canRank(training: Pool, heldOut: Pool): boolean {
  return training.members.filter((_, label) => heldOut.members[label].length > 0).length > 1;
}
