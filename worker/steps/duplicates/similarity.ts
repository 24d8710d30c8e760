/** What the steps `duplicates` and `leaks` have in common. */
import { THRESHOLDS } from '../../../protocol/audit/audit.ts';
import type { NumberParameter } from '../../../protocol/methods/parameters.ts';
import { copyLinks, type CopyLinks } from '../../audit/copy-links.ts';
import { NEARLY_EXACT } from '../../audit/similarity.ts';
import type { StepContext } from '../step.ts';

/** Up to this size, embedded text is scored for every threshold at once, so that none has to wait. */
const MOST_ROWS_SCORED_AHEAD = 100_000;

export const thresholdParameter = {
  type: 'number',
  title: 'Similarity',
  help: 'Two rows are copies from this similarity up. At 1, only exact copies count.',
  stage: 'select',
  default: THRESHOLDS.default,
  min: THRESHOLDS.lowest,
  max: 1,
} as const satisfies NumberParameter;

/** Only paraphrases, which score under the default, are found by their embeddings. */
export function readsEmbeddings({ threshold }: { threshold: number }): boolean {
  return threshold < THRESHOLDS.default;
}

/** Among all the source's rows, so that a change to an earlier step costs no new search. */
export function linksFor(
  { workspace, pool, seed, job }: StepContext,
  threshold: number,
): Promise<CopyLinks> {
  const isAhead =
    pool.features.isReadable && workspace.edited.dataset.sources.rowCount <= MOST_ROWS_SCORED_AHEAD;
  return copyLinks(workspace, { seed, lowest: isAhead ? THRESHOLDS.lowest : threshold }, job);
}

/** In step with `rows`: the similarity of each to the likest of `others` but itself, or 0. */
export function bestSimilarities(
  { exact, points, graph }: CopyLinks,
  rows: Int32Array,
  others: Int32Array,
): Float64Array {
  const [withContent, withPoint] = [new Int32Array(exact.length), new Int32Array(exact.length)];
  for (const row of others) {
    withContent[exact[row]]++;
    withPoint[points[row]]++;
  }
  const [best, itself] = [new Float64Array(rows.length), Number(rows === others)];
  const byPoint = new Float64Array(exact.length).fill(-1);
  const linked = (point: number): number => {
    for (let at = graph.starts[point]; at < graph.starts[point + 1]; at++)
      if (withPoint[graph.others[at]] > 0) return graph.thousandths[at] / 1000;
    return 0;
  };
  rows.forEach((row, at) => {
    const point = points[row];
    if (withContent[exact[row]] > itself) best[at] = 1;
    else if (withPoint[point] > itself) best[at] = NEARLY_EXACT;
    else best[at] = byPoint[point] < 0 ? (byPoint[point] = linked(point)) : byPoint[point];
  });
  return best;
}
