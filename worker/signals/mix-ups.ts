import { groupRows, positions, rowsWhere, sortedBy } from '../compute/order.ts';
import { overlappingClasses } from './overlap.ts';
import { favouriteSlot, probabilitiesOf, type OutOfFoldLogits } from './out-of-fold.ts';

/**
 * The share of each predicted class, surest first, whose prediction is taken for the truth. It
 * widens while it holds too few wrong labels to tell their rate by.
 */
const SURE_SHARES = [1 / 3, 2 / 3, 0.9];
const FEWEST_MIX_UPS = 8;
const PRIOR_ROWS = Array.from({ length: 14 }, (_, at) => 8 * 2 ** at);

/** Tallies of true class against label. Sparse, since most pairs of classes are never mixed up. */
class MixUps {
  private readonly pairs = new Map<number, number>();
  private readonly totals: Float64Array;
  private rows = 0;
  wrong = 0;

  constructor(classCount: number) {
    this.totals = new Float64Array(classCount);
  }

  add(truth: number, label: number): void {
    const pair = truth * this.totals.length + label;
    this.pairs.set(pair, (this.pairs.get(pair) ?? 0) + 1);
    this.totals[truth]++;
    this.rows++;
    this.wrong += Number(truth !== label);
  }

  /**
   * P(the row's label | the slot's class is true), drawn towards noise that is spread evenly.
   * `isTallied` marks the slots that were added, so that no row is evidence against itself.
   */
  likelihoods({ width, classes }: OutOfFoldLogits, isTallied: Uint8Array): Float32Array {
    const { pairs, totals } = this;
    const prior = this.priorRows();
    const likelihoods = new Float32Array(classes.length);
    for (let first = 0; first < classes.length; first += width) {
      const label = classes[first];
      for (let slot = first; slot < first + width; slot++) {
        const [truth, own] = [classes[slot], isTallied[slot]];
        const seen = (pairs.get(truth * totals.length + label) ?? 0) - own;
        likelihoods[slot] =
          (seen + prior * this.even(truth, label)) / (totals[truth] - own + prior);
      }
    }
    return likelihoods;
  }

  private even(truth: number, label: number): number {
    const rate = (this.wrong + 0.5) / (this.rows + 1);
    return truth === label ? 1 - rate : rate / (this.totals.length - 1);
  }

  /**
   * How many rows of a class the even noise counts for: the number under which each tally is best
   * predicted by the others. So a pair of classes is believed only where its mix-ups recur.
   */
  private priorRows(): number {
    const { pairs, totals } = this;
    const fits = PRIOR_ROWS.map((prior) => {
      let fit = 0;
      for (const [pair, seen] of pairs) {
        const truth = Math.floor(pair / totals.length);
        const others = seen - 1 + prior * this.even(truth, pair % totals.length);
        fit += seen * Math.log(others / (totals[truth] - 1 + prior));
      }
      return fit;
    });
    return PRIOR_ROWS[fits.indexOf(Math.max(...fits))];
  }
}

/** The rows by predicted class, surest first. `sureRows` gives the surest share of one such group. */
export function byConfidence(
  outOfFold: OutOfFoldLogits,
  classCount: number,
): { groups: Int32Array[]; sureRows(group: Int32Array, share: number): Int32Array } {
  const rows = positions(outOfFold.classes.length / outOfFold.width);
  const probabilities = probabilitiesOf(outOfFold, 1);
  const favourites = rows.map((row) => favouriteSlot(outOfFold, row));
  const doubt = new Float32Array(rows.length).map((_, row) => -probabilities[favourites[row]]);
  const predicted = favourites.map((slot) => outOfFold.classes[slot]);
  return {
    groups: groupRows(rows, predicted, classCount).map((group) => sortedBy(group, doubt)),
    sureRows: (group, share) => {
      // By value and not by rank, so that the order of equally sure rows does not matter.
      const limit = doubt[group[Math.ceil(share * group.length) - 1]];
      return rowsWhere(group, (row) => doubt[row] <= limit);
    },
  };
}

/**
 * By slot, P(the row's label | the slot's class is true), if the network is always right where it
 * is surest. That is the most noise that there can be, since it counts the network's own errors.
 * A class that overlaps another is given the noise of the other classes.
 */
export function mixUpLikelihoods(outOfFold: OutOfFoldLogits, classCount: number): Float32Array {
  const { width, classes } = outOfFold;
  const { groups, sureRows } = byConfidence(outOfFold, classCount);
  const surest = groups.map((group) => sureRows(group, SURE_SHARES[0]));
  const overlaps = overlappingClasses(outOfFold, groups, surest);

  const [mixUps, isTallied] = [new MixUps(classCount), new Uint8Array(classes.length)];
  for (const share of SURE_SHARES) {
    if (mixUps.wrong >= FEWEST_MIX_UPS) break;
    for (const [truth, group] of groups.entries()) {
      if (overlaps[truth]) continue;
      for (const row of sureRows(group, share)) {
        const favourite = favouriteSlot(outOfFold, row);
        if (isTallied[favourite]) continue;
        mixUps.add(truth, classes[row * width]);
        isTallied[favourite] = 1;
      }
    }
  }
  return mixUps.likelihoods(outOfFold, isTallied);
}
