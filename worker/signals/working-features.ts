import type { Matrix } from '../compute/matrix.ts';
import { principalComponents } from '../compute/projection.ts';
import { columnMoments, standardise } from '../compute/scaling.ts';
import type { Examples } from '../models/classifier.ts';
import { remember, type Context } from './signal.ts';

const MOST_COLUMNS = 256;

/** The features that models and searches run on: wide ones are cut to their leading subspace. */
export async function workingFeatures(context: Context): Promise<Matrix> {
  const matrix = context.pool.features;
  if (matrix.columns <= MOST_COLUMNS) return matrix;
  return remember(context, { name: 'working-features', uses: [], memoryOnly: true }, async () => {
    const count = Math.min(MOST_COLUMNS, matrix.rows);
    const reduced = await principalComponents(context, { matrix, count, iterations: 2 });
    standardise(reduced, columnMoments(reduced), 'shared');
    return reduced;
  });
}

export async function workingExamples(context: Context): Promise<Examples> {
  const { labels, classNames } = context.pool;
  return { features: await workingFeatures(context), labels, classCount: classNames.length };
}
