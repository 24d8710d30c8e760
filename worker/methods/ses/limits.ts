import { groupRows, joinRows } from '../../compute/order.ts';
import { apportion, equalShares, sizesOf } from '../quotas.ts';
import type { Hardness } from './hardness.ts';

/**
 * Cut-offs at these budgets, in percent. Without labels they are the paper's best. With labels they
 * are half of its best, which bar too many of the rows that a proxy network finds hard.
 */
const BUDGETS = [1, 2, 5, 10, 20, 50];
const CUTOFFS = { labelled: [37.5, 35, 30, 17.5, 10, 0], unlabelled: [25, 20, 40, 45, 35, 0] };

function cutoffAt(budget: number, cutoffs: number[]): number {
  const next = BUDGETS.findIndex((each) => each >= budget);
  if (next <= 0) return next === 0 ? cutoffs[0] : 0;
  const along = (budget - BUDGETS[next - 1]) / (BUDGETS[next] - BUDGETS[next - 1]);
  return cutoffs[next - 1] + along * (cutoffs[next] - cutoffs[next - 1]);
}

/** In percent, as is the budget. It covers the doubted labels, which would be the first rows kept. */
export function usualCutoff(
  { labelled, doubted }: Pick<Hardness, 'labelled' | 'doubted'>,
  budget: number,
): number {
  return Math.max(doubted, cutoffAt(budget, labelled ? CUTOFFS.labelled : CUTOFFS.unlabelled));
}

/**
 * The hardest `cutoff` percent of the rows, or the easiest if it is negative, but never so many
 * that fewer than `budget` are left.
 */
export function barredRows(
  { ranking, groupOf, groupNames }: Pick<Hardness, 'ranking' | 'groupOf' | 'groupNames'>,
  budget: number,
  cutoff: number,
  perGroup: boolean,
): Int32Array {
  const wanted = Math.round((Math.abs(cutoff) * ranking.length) / 100);
  const left = Math.max(budget, ranking.length - wanted);
  const rankings = perGroup ? groupRows(ranking, groupOf, groupNames.length) : [ranking];
  const spared = apportion(left, sizesOf(rankings));
  return joinRows(
    rankings.map((rows, at) =>
      cutoff > 0 ? rows.subarray(0, rows.length - spared[at]) : rows.subarray(spared[at]),
    ),
  );
}

/** `slack` times an even share, raised until groups of these sizes can fill the budget. */
export function groupCap(sizes: number[], budget: number, slack: number): number {
  const filled = sizes.filter((size) => size > 0);
  // 1.1 × 100 is a hair over 110 in floating point, and must not round up to 111.
  const even = Math.ceil((slack * budget) / filled.length - 1e-9);
  return equalShares(budget, filled).reduce((most, share) => Math.max(most, share), even);
}
