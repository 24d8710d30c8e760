import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import type { Histogram } from '../../protocol/methods/diagnostics.ts';
import { valuesAt } from '../compute/order.ts';
import { histogramOf } from './diagnostics.ts';

/** Where the kept rows lie on a score, beside all rows; each in percent, so that shapes compare. */
export function keptHistogram({ name, values }: ScoreColumn, kept: Int32Array): Histogram {
  const counts = histogramOf('Which rows are kept', name, [
    { name: 'Kept', values: valuesAt(values, kept) },
    { name: 'All rows', values },
  ]);
  const totals = [kept.length, values.length];
  const series = counts.series.map((each, at) => ({
    name: each.name,
    heights: each.heights.map((height) => (100 * height) / totals[at]),
  }));
  return { ...counts, yLabel: 'Share of rows (%)', series };
}
