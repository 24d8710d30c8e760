/** Features that are made of several parts, each with its share of the variance. */
import type { Work } from '../../compute/compute.ts';
import type { Matrix } from '../../compute/matrix.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { scaleFactors } from '../../compute/scaling.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { CachedWork } from '../embedded.ts';
import type { Features } from '../features.ts';
import { hashOfMatrix, momentsOver, scaleInto } from '../passes.ts';

/** Some columns that stand side by side. */
export interface Part {
  columns: number;
  share: number;
  scaling: 'columns' | 'shared';
}

/** The positions in `rows` of the training rows, or all if there are none. */
export function fittedPositions({ splitOfRow }: Dataset, rows: Int32Array): Int32Array {
  const training = rowsWhere(positions(rows.length), (at) => splitOfRow[rows[at]] === 0);
  return training.length > 0 ? training : positions(rows.length);
}

async function scaleParts(
  work: Work,
  matrix: Matrix,
  fitted: Int32Array,
  parts: Part[],
): Promise<void> {
  const { means, deviations } = await momentsOver(work, matrix, fitted);
  const factors = new Float64Array(matrix.columns);
  let start = 0;
  for (const { columns, share, scaling } of parts) {
    const variance = (share * matrix.columns) / columns;
    factors.set(
      scaleFactors(deviations.subarray(start, start + columns), scaling, variance),
      start,
    );
    start += columns;
  }
  await scaleInto(work, matrix, { means, factors }, matrix, 0);
}

/** Scales `matrix` in place. `name` tells these features from the dataset's others in memory. */
export async function featuresOfParts(
  work: CachedWork,
  dataset: Dataset,
  { name, rows, matrix, parts }: { name: string; rows: Int32Array; matrix: Matrix; parts: Part[] },
): Promise<Pick<Features, 'rows' | 'matrix' | 'key' | 'asGiven' | 'isPlane'>> {
  if (rows.length > 0) await scaleParts(work, matrix, fittedPositions(dataset, rows), parts);
  const key = work.disk ? await hashOfMatrix(work, matrix) : name;
  return { rows, matrix, key, asGiven: () => matrix, isPlane: false };
}
