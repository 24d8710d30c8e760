import type { Setting } from '../../protocol/experiment/experiment.ts';
import type { Pool } from '../features/pool.ts';
import { DOMINANT_SHARE } from '../models/auc.ts';

/** The held-out pool's classes must start with the training pool's. */
export function imbalanceOf(training: Pool, heldOut: Pool): Setting['imbalance'] {
  const sizes = training.target.members.map((rows) => rows.length);
  const share = Math.max(...sizes) / training.size;
  if (share < DOMINANT_SHARE) return undefined;
  const rarest = sizes.indexOf(Math.min(...sizes));
  return {
    percent: 100 * share,
    rarest: training.target.classNames[rarest],
    rarestHeldOut: heldOut.target.members[rarest].length,
  };
}

/** Whether two of the training classes have held-out rows, without which there is no AUC. */
export function canRank(training: Pool, heldOut: Pool): boolean {
  return (
    training.target.members.filter((_, label) => heldOut.target.members[label].length > 0).length >
    1
  );
}
