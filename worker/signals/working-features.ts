import type { Tensor } from '../compute/device.ts';
import type { Matrix } from '../compute/matrix.ts';
import { principalAxes, project } from '../compute/projection.ts';
import { columnMoments, standardise, type ColumnMoments } from '../compute/scaling.ts';
import type { Pool } from '../features/pool.ts';
import type { Examples } from '../models/classifier.ts';
import { wantedOf } from '../models/wanted.ts';
import { remember, type Context } from './signal.ts';

const MOST_COLUMNS = 256;

function reduction(
  context: Context,
): Promise<{ axes: Tensor; moments: ColumnMoments; reduced: Matrix }> {
  const { size, features } = context.pool;
  return remember(context, { name: 'working-features', uses: [], memoryOnly: true }, async () => {
    const count = Math.min(MOST_COLUMNS, size);
    const axes = await principalAxes(context, { view: features.view, count, iterations: 2 });
    const reduced = await project(context, features.view, axes);
    const moments = columnMoments(reduced);
    standardise(reduced, moments, 'shared');
    return { axes, moments, reduced };
  });
}

/**
 * The features that models and searches run on: wide ones are cut to their leading subspace.
 * Another pool, such as a target or a test set, is put into the space of the context's own.
 */
export async function workingFeatures(
  context: Context,
  pool: Pool = context.pool,
): Promise<Matrix> {
  if (pool.features.columns <= MOST_COLUMNS) return pool.features.resident(context.job);
  const { axes, moments, reduced } = await reduction(context);
  if (pool.features.key === context.pool.features.key) return reduced;
  const other = await project(context, pool.features.view, axes);
  standardise(other, moments, 'shared');
  return other;
}

export async function workingExamples(
  context: Context,
  pool: Pool = context.pool,
): Promise<Examples> {
  const { labels, classNames, values } = pool.target;
  const features = await workingFeatures(context, pool);
  const wanted = values && { wanted: wantedOf(values) };
  return { features, labels, classCount: classNames.length, ...wanted };
}
