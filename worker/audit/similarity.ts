import { THRESHOLDS } from '../../protocol/audit/audit.ts';

/** Two points that may be copies, with their similarity on the scale of `THRESHOLDS`. */
export type Link = [a: number, b: number, similarity: number];

/** A similarity of 1 is kept for exact copies. */
export const NEARLY_EXACT = 0.999;

/** How many times its limit a difference is at the lowest threshold. */
export const FARTHEST_SCORED = (1 - THRESHOLDS.lowest) / (1 - THRESHOLDS.default);

/** Puts any measure of difference on one scale, where its `limit` meets the default threshold. */
export function similarityOf(difference: number, limit: number): number {
  const similarity = 1 - ((1 - THRESHOLDS.default) * difference) / limit;
  // Scores are shown and exported to three places, and must then agree with the threshold.
  return Math.min(NEARLY_EXACT, Math.floor(1000 * similarity + 1e-6) / 1000);
}

/** Of the pairs under the default threshold, so many of the most similar are kept. */
const MOST_WEAK_LINKS = 200_000;

/** Each pair once, with its highest similarity, highest first; none under the lowest threshold. */
export function rankedLinks(links: Link[]): Link[] {
  const ordered = links
    .filter(([a, b, similarity]) => a !== b && similarity >= THRESHOLDS.lowest)
    .map(([a, b, similarity]): Link => (a < b ? [a, b, similarity] : [b, a, similarity]))
    .sort((x, y) => x[0] - y[0] || x[1] - y[1] || y[2] - x[2]);
  const ranked = ordered
    .filter(([a, b], at) => at === 0 || a !== ordered[at - 1][0] || b !== ordered[at - 1][1])
    .sort((x, y) => y[2] - x[2]);
  const strong = ranked.findLastIndex(([, , similarity]) => similarity >= THRESHOLDS.default) + 1;
  return ranked.slice(0, strong + MOST_WEAK_LINKS);
}
