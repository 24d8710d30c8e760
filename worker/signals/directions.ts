import { createMatrix, type Matrix } from '../compute/matrix.ts';
import { defineTask } from '../compute/task.ts';
import { remember, type Context } from './signal.ts';
import { workingFeatures } from './working-features.ts';

/**
 * Every row at length 1, so that squared distance is 2 - 2 × cosine. Rows of zeros have no
 * direction: they get an axis of their own, which leaves them at cosine 0 to all other rows.
 */
export function unitRows({ rows, columns, data }: Matrix): Matrix {
  const lengths = new Float64Array(rows);
  for (let row = 0, at = 0; row < rows; row++) {
    let sum = 0;
    for (const end = at + columns; at < end; at++) sum += data[at] * data[at];
    lengths[row] = Math.sqrt(sum);
  }
  const unit = createMatrix(rows, columns + Number(lengths.includes(0)));
  for (let row = 0; row < rows; row++) {
    const [from, to, length] = [row * columns, row * unit.columns, lengths[row]];
    if (length === 0) unit.data[to + columns] = 1;
    else for (let at = 0; at < columns; at++) unit.data[to + at] = data[from + at] / length;
  }
  return unit;
}

const normalise = defineTask(import.meta.url, 'unit-rows', unitRows);

/** The working features as `unitRows`. */
export function directions(context: Context): Promise<Matrix> {
  return remember(context, { name: 'directions', uses: [], memoryOnly: true }, async () =>
    context.compute.run(normalise, await workingFeatures(context), context.job),
  );
}

export const metricParameter = {
  type: 'choice',
  title: 'Distance',
  help: 'Between the rows as they are, or between their directions, which suits embeddings.',
  stage: 'fit',
  default: 'euclidean',
  choices: ['euclidean', 'cosine'],
} as const;

export type Metric = (typeof metricParameter.choices)[number];

/** The rows between which Euclidean distance ranks pairs as the metric does. */
export function featuresFor(context: Context, metric: Metric): Promise<Matrix> {
  return metric === 'cosine' ? directions(context) : workingFeatures(context);
}
