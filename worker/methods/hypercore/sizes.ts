import { apportion } from '../quotas.ts';

function sum(counts: number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

/**
 * Class quotas that add up to the budget. A class whose radius is pinned keeps the rows within it,
 * and the others share the rest. Only where that cannot add up do the pinned classes give way.
 */
export function quotasAround(
  budget: number,
  sizes: number[],
  pinned: (number | undefined)[],
): number[] {
  const wanted = pinned.map((count) => count ?? 0);
  const free = sizes.map((size, label) => (pinned[label] === undefined ? size : 0));
  const rest = budget - sum(wanted);
  if (rest < 0) return apportion(budget, wanted);
  const shared = apportion(Math.min(rest, sum(free)), free);
  const room = sizes.map((size, label) => size - wanted[label] - shared[label]);
  const extra = apportion(rest - sum(shared), room);
  return wanted.map((count, label) => count + shared[label] + extra[label]);
}
