import type { Histogram } from '../../protocol/methods/diagnostics.ts';

const BINS = 25;

/** Scores from `low` to 1, with the threshold marked. Lower ones, which are most, would hide them. */
export function scoreHistogram(
  scores: Iterable<number>,
  {
    title,
    xLabel,
    low,
    threshold,
  }: { title: string; xLabel: string; low: number; threshold: number },
): Histogram {
  const heights = new Array<number>(BINS).fill(0);
  for (const score of scores)
    if (score >= low) heights[Math.min(BINS - 1, Math.floor((BINS * (score - low)) / (1 - low)))]++;
  return {
    type: 'histogram',
    title,
    xLabel,
    yLabel: 'Rows',
    edges: Array.from({ length: BINS + 1 }, (_, at) => low + ((1 - low) * at) / BINS),
    series: [{ name: 'Rows', heights }],
    marks: threshold > low ? [{ x: threshold, label: 'Threshold' }] : [],
  };
}
