import { joinRows, rowsWhere } from '../compute/order.ts';
import { byConfidence } from './mix-ups.ts';
import type { Tallied } from './noise-share.ts';
import { favouriteSlot } from './out-of-fold.ts';

/** Two signs of instance-dependent noise. Noise that was spread at random shows neither. */
export interface InstanceSigns {
  /** The mean log of how much likelier a sure row's wrong label is than under even noise. */
  unevenness: number;
  /** The log odds ratio of a miss in the middle third to one in the surest, less its standard error. */
  rise: number;
}

/** People confuse particular classes, and more often on the rows that a model also finds hard. */
export function instanceSigns({ opinions, mixUps, classCount }: Tallied): InstanceSigns {
  const { groups, sureRows } = byConfidence(opinions, classCount);
  const surest = (share: number): Int32Array =>
    joinRows(groups.map((rows) => sureRows(rows, share)));
  const missed = (rows: Int32Array): Int32Array =>
    rowsWhere(rows, (row) => favouriteSlot(opinions, row) !== row * opinions.width);
  const [first, firstTwo] = [surest(1 / 3), surest(2 / 3)];
  const [wrong, wrongInTwo] = [missed(first), missed(firstTwo).length];

  const even = wrong.length / first.length / (classCount - 1);
  const logRatios = wrong.reduce(
    (sum, row) => sum + Math.log(mixUps[favouriteSlot(opinions, row)] / even),
    0,
  );
  const middle = { rows: firstTwo.length - first.length, wrong: wrongInTwo - wrong.length };
  const cells = [
    middle.wrong,
    first.length - wrong.length,
    middle.rows - middle.wrong,
    wrong.length,
  ].map((count) => count + 0.5);
  const error = Math.sqrt(cells.reduce((sum, count) => sum + 1 / count, 0));
  return {
    unevenness: logRatios / (wrong.length || 1),
    rise: Math.log((cells[0] * cells[1]) / (cells[2] * cells[3])) - error,
  };
}
