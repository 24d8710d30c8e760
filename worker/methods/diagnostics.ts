import type { Histogram } from '../../protocol/methods/diagnostics.ts';

const BINS = 30;

function finiteRange(lists: ArrayLike<number>[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let at = 0; at < values.length; at++) {
      if (!Number.isFinite(values[at])) continue;
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
  }
  if (low > high) return [0, 1];
  const margin = low === high ? Math.max(1, Math.abs(low)) / 2 : 0;
  return [low - margin, high + margin];
}

/** Counts of rows in equal bins that span all the series. Values that are not finite are left out. */
export function histogramOf(
  title: string,
  xLabel: string,
  series: { name: string; values: ArrayLike<number> }[],
  marks: Histogram['marks'] = [],
): Histogram {
  const [low, high] = finiteRange(series.map(({ values }) => values));
  const edges = Array.from({ length: BINS + 1 }, (_, at) => low + ((high - low) * at) / BINS);
  const counted = series.map(({ name, values }) => {
    const heights = new Array<number>(BINS).fill(0);
    for (let at = 0; at < values.length; at++) {
      if (!Number.isFinite(values[at])) continue;
      heights[Math.min(BINS - 1, Math.floor((BINS * (values[at] - low)) / (high - low)))]++;
    }
    return { name, heights };
  });
  return { type: 'histogram', title, xLabel, yLabel: 'Rows', edges, series: counted, marks };
}

/** At most `most` evenly spaced points of a curve, with its first and last among them. */
export function thinned(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  most = 200,
): { x: number[]; y: number[] } {
  const count = Math.min(most, x.length);
  const shown = Array.from({ length: count }, (_, at) =>
    Math.round((at * (x.length - 1)) / Math.max(1, count - 1)),
  );
  return { x: shown.map((at) => x[at]), y: shown.map((at) => y[at]) };
}
