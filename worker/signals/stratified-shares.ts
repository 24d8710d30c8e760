import { groupRows, joinRows, positions } from '../compute/order.ts';
import type { Random } from '../compute/random.ts';
import type { Target } from '../features/target.ts';

/**
 * Deals labelled rows into `count` disjoint shares, each with the whole's class proportions and
 * at most `mostRows` rows, ascending. With fewer rows than shares, the last ones are empty.
 */
export function stratifiedShares(
  { labels: { length: size }, members }: Target,
  count: number,
  mostRows: number,
  random: Random,
): Int32Array[] {
  const dealt = joinRows(members.map((rows) => random.shuffle(rows.slice())));
  const hands = Math.max(count, Math.ceil(size / mostRows));
  const handOf = new Int32Array(size);
  dealt.forEach((row, at) => (handOf[row] = at % hands));
  return groupRows(positions(size), handOf, hands).slice(0, count);
}
