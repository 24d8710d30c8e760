import { counted, formatCount } from '../../../protocol/words.ts';
import { groupRows } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import { maskOfRows } from '../preference.ts';
import { lazily, placesIn, scoreOf, type ReasonOf } from '../reasons.ts';
import { cosineOf, type SesSelection } from './evidence.ts';

/** The first of SES's rules that turns a row down: the cut-off, the spacing, the cap, the budget. */
export function spacingReasons(
  pool: Pool,
  { hardness, candidates, cutoff, barred, threshold }: SesSelection,
  kept: Int32Array,
): ReasonOf {
  const { graph, groupOf, groupCount, cap } = candidates;
  const placeOf = placesIn(pool, [candidates.rows]);
  const known = lazily(() => ({
    isBarred: maskOfRows(barred, pool.size),
    isKept: maskOfRows(kept, pool.size),
    groups: groupRows(kept, groupOf, groupCount),
  }));
  return (row) => {
    const { isBarred, isKept, groups } = known();
    if (isBarred[row])
      return `barred as too ${cutoff > 0 ? 'hard' : 'easy'} (${scoreOf(hardness.score, row)})`;
    for (let link = graph.starts[row]; link < graph.starts[row + 1]; link++) {
      const [other, weight] = [graph.others[link], graph.weights[link]];
      if (isKept[other] && weight > threshold)
        return `too like row ${pool.sourceRows[other]}, which is kept (cosine ${cosineOf(weight).toFixed(3)})`;
    }
    if (groups[groupOf[row]].length >= cap)
      return `its ${hardness.groupNoun} has reached the cap of ${counted(cap, 'row')}`;
    return `beyond the budget: ranks ${formatCount(placeOf(row).rank + 1)} of ${formatCount(candidates.rows.length)} by importance`;
  };
}
