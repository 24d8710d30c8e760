import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Histogram } from '../../../protocol/methods/diagnostics.ts';
import { countAtMost, joinRows, sortedBy, valuesAt } from '../../compute/order.ts';
import { histogramOf } from '../diagnostics.ts';
import { keptHistogram } from '../kept-histogram.ts';
import type { Batch } from '../queue/queue-method.ts';

/** The `count` of `rows` with the lowest keys, lowest first. Equals keep their order. */
export function lowest(rows: Int32Array, keys: Float32Array, count: number): Int32Array {
  const cut = valuesAt(keys, rows).sort()[count - 1];
  const below = rows.filter((row) => keys[row] < cut);
  const level = rows.filter((row) => keys[row] === cut);
  return joinRows([sortedBy(below, keys), level]).slice(0, count);
}

/** The candidates at one end of a score, with a histogram that marks where the batch stops. */
export function rankedBatch(
  candidates: Int32Array,
  size: number,
  score: ScoreColumn,
  end: 'lowest' | 'highest',
): Batch {
  const { name, values } = score;
  const rows = lowest(candidates, end === 'lowest' ? values : values.map((value) => -value), size);
  const marks = [{ x: values[rows[size - 1]], label: 'End of the batch' }];
  const series = [{ name: 'Unlabelled rows', values }];
  return {
    rows,
    scores: [score],
    diagnostics: [histogramOf('Where the batch lies', name, series, marks)],
  };
}

/** Where the batch lies on a score, beside the ascending rows that it was chosen among. */
export function batchHistogram(
  score: ScoreColumn,
  batch: Int32Array,
  among: Int32Array,
): Histogram {
  const values = valuesAt(score.values, among);
  const histogram = keptHistogram(
    { ...score, values },
    batch.map((row) => countAtMost(among, row) - 1),
  );
  const names = ['The batch', 'Unlabelled rows'];
  const series = histogram.series.map((each, at) => ({ ...each, name: names[at] }));
  return { ...histogram, title: 'Where the batch lies', series };
}
