import { joinRows } from '../compute/order.ts';

/**
 * Shares `budget` out in proportion to `sizes`, by largest remainder, so that the total is exact.
 * When the budget allows, every group with rows gets at least one. The budget must fit the sizes.
 */
export function apportion(budget: number, sizes: number[]): number[] {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (total === 0) return sizes.map(() => 0);
  const groups = [...sizes.keys()];
  const quotas = sizes.map((size) => Math.floor((budget * size) / total));
  // What a group is still owed, in whole units of 1 / total.
  const owed = (group: number): number => budget * sizes[group] - quotas[group] * total;

  const left = budget - quotas.reduce((sum, quota) => sum + quota, 0);
  for (const group of groups.toSorted((a, b) => owed(b) - owed(a)).slice(0, left)) quotas[group]++;

  const filled = groups.filter((group) => sizes[group] > 0);
  if (budget < filled.length) return quotas;
  for (const starved of filled.filter((group) => quotas[group] === 0)) {
    const donors = filled.filter((group) => quotas[group] > 1);
    quotas[donors.reduce((best, group) => (owed(group) < owed(best) ? group : best))]--;
    quotas[starved]++;
  }
  return quotas;
}

export function sizesOf(groups: Int32Array[]): number[] {
  return groups.map((rows) => rows.length);
}

/** The first rows of each group, as many as its quota. */
export function takeLeading(groups: Int32Array[], quotas: number[]): Int32Array {
  return joinRows(groups.map((rows, group) => rows.subarray(0, quotas[group])));
}

/** `budget` rows from the fronts of the groups, in the groups' proportions. */
export function takeProportionally(groups: Int32Array[], budget: number): Int32Array {
  return takeLeading(groups, apportion(budget, sizesOf(groups)));
}
