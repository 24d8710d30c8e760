/** Pictures under a budget in boxes. */
import { classesAt, DROPPED_BOX, type LabelSets } from '../../../protocol/dataset/tasks.ts';
import { joinRows, rowsWhere } from '../../compute/order.ts';
import { countNames } from '../../dataset/label-values.ts';
import { lazily } from '../reasons.ts';
import type { Candidates } from './candidates.ts';

/** How many boxes each picture has that are not dropped. */
export function boxCounts({ sets, ofRow }: LabelSets): Int32Array {
  const ofSet = sets.map((set) => set.filter((label) => label !== DROPPED_BOX).length);
  return Int32Array.from(ofRow, (set) => ofSet[set] ?? 0);
}

/**
 * The same candidates, led by the first pick that shows each class, rarest class first. The picks
 * may hold more boxes than the budget, and cutting them short then loses no class.
 */
export function withEachClassFirst(
  values: LabelSets,
  candidates: Candidates,
  pinned: Int32Array,
): Candidates {
  const firstWith = new Map<number, number>();
  for (const row of candidates.picks)
    for (const label of classesAt(values, row))
      if (!firstWith.has(label)) firstWith.set(label, row);
  const [counts, held, leaders] = [
    countNames(values),
    countNames(values, pinned),
    new Set<number>(),
  ];
  for (const [label, row] of [...firstWith].sort(([a], [b]) => counts[a] - counts[b])) {
    if (held[label] > 0) continue;
    leaders.add(row);
    for (const own of classesAt(values, row)) held[own]++;
  }
  const others = rowsWhere(candidates.picks, (row) => !leaders.has(row));
  const picks = joinRows([Int32Array.from(leaders), others]);
  const order = lazily(() => joinRows([picks, candidates.order().subarray(picks.length)]));
  return { ...candidates, picks, order };
}
