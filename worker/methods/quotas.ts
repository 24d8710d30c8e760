import { joinRows, sumOf } from '../compute/order.ts';

/**
 * Shares `budget` out in proportion to `sizes`, by largest remainder, so that the total is exact.
 * When the budget allows, every group with rows gets at least one. The budget must fit the sizes.
 */
export function apportion(budget: number, sizes: number[]): number[] {
  const total = sumOf(sizes);
  if (total === 0) return sizes.map(() => 0);
  const groups = [...sizes.keys()];
  const quotas = sizes.map((size) => Math.floor((budget * size) / total));
  // What a group is still owed, in whole units of 1 / total.
  const owed = (group: number): number => budget * sizes[group] - quotas[group] * total;

  const left = budget - sumOf(quotas);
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

/** In proportion to `weights`, as far as `sizes` allow. The budget must fit the sizes. */
export function apportionWithin(budget: number, weights: number[], sizes: number[]): number[] {
  const usable = weights.map((weight, group) => (sizes[group] > 0 ? weight : 0));
  const quotas = apportion(budget, usable).map((quota, group) => Math.min(quota, sizes[group]));
  const room = sizes.map((size, group) => size - quotas[group]);
  return apportion(budget - sumOf(quotas), room).map((extra, group) => quotas[group] + extra);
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

/** Equal shares; what a small group cannot take goes to the others. The budget must fit the sizes. */
export function equalShares(budget: number, sizes: number[]): number[] {
  const quotas = sizes.map(() => 0);
  let left = budget;
  [...sizes.keys()]
    .sort((a, b) => sizes[a] - sizes[b])
    .forEach((group, done) => {
      quotas[group] = Math.min(sizes[group], Math.floor(left / (sizes.length - done)));
      left -= quotas[group];
    });
  return quotas;
}

/**
 * Class quotas that add up to the budget. A pinned class keeps its own count,
 * and the others share the rest. Only where that cannot add up do the pinned classes give way.
 */
export function quotasAround(
  budget: number,
  sizes: number[],
  pinned: (number | undefined)[],
  share = apportion,
): number[] {
  const wanted = pinned.map((count) => count ?? 0);
  const free = sizes.map((size, label) => (pinned[label] === undefined ? size : 0));
  const rest = budget - sumOf(wanted);
  if (rest < 0) return apportion(budget, wanted);
  const shared = share(Math.min(rest, sumOf(free)), free);
  const room = sizes.map((size, label) => size - wanted[label] - shared[label]);
  const extra = apportion(rest - sumOf(shared), room);
  return wanted.map((count, label) => count + shared[label] + extra[label]);
}

/** Half of each group's proportional share of the budget, rounded up. */
export function classFloors(budget: number, sizes: number[]): number[] {
  const total = sumOf(sizes) || 1;
  return sizes.map((size) => Math.ceil((budget * size) / (2 * total)));
}

/**
 * The same total, with no group under its floor, unless the groups are too many for that. The
 * others give in proportion to their excess.
 */
export function raisedToFloors(quotas: number[], sizes: number[]): number[] {
  const floors = classFloors(sumOf(quotas), sizes);
  const spare = sumOf(quotas) - sumOf(floors);
  if (spare < 0 || quotas.every((quota, group) => quota >= floors[group])) return quotas;
  const excess = quotas.map((quota, group) => Math.max(0, quota - floors[group]));
  return apportion(spare, excess).map((extra, group) => floors[group] + extra);
}
