/** A picture's features by what it contains. The classes of its boxes play no part. */
import { createMatrix, rowOf, type Matrix } from '../../compute/matrix.ts';
import { sumOf } from '../../compute/order.ts';
import { principalAxes, project } from '../../compute/projection.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { CachedWork } from '../embedded.ts';
import type { Features, Objects } from '../features.ts';
import { LOOK_COLUMNS } from './looks.ts';
import { featuresOfParts, fittedPositions, type Part } from './parts.ts';
import { relativeSize } from './regions.ts';

/** How many of a box's leading components are pooled, besides its width and its height. */
const POOLED = { mean: 62, extremes: 46 };

/** The mean tells what most boxes show. The extremes tell of one rare object among many others. */
const PARTS = {
  mean: { columns: POOLED.mean + 2, share: 0.25, scaling: 'shared' },
  extremes: { columns: 2 * (POOLED.extremes + 2), share: 0.45, scaling: 'shared' },
  amount: { columns: 2, share: 0.1, scaling: 'columns' },
  whole: { columns: 94, share: 0.2, scaling: 'shared' },
} satisfies Record<string, Part>;

const AXES_ITERATIONS = 3;

function pooledColumns(leading: number): number[] {
  return [...Array(leading).keys(), LOOK_COLUMNS, LOOK_COLUMNS + 1];
}

const [AVERAGED, BOUNDED] = [POOLED.mean, POOLED.extremes].map(pooledColumns);

/** Writes the mean, then the highest and lowest values, of the rows from `start` up to `end`. */
function poolInto(into: Float32Array, boxes: Matrix, start: number, end: number): void {
  const [highest, lowest] = [AVERAGED.length, AVERAGED.length + BOUNDED.length];
  for (let box = start; box < end; box++) {
    const row = rowOf(boxes, box);
    AVERAGED.forEach((column, at) => (into[at] += row[column] / (end - start)));
    BOUNDED.forEach((column, at) => {
      if (box === start || row[column] > into[highest + at]) into[highest + at] = row[column];
      if (box === start || row[column] < into[lowest + at]) into[lowest + at] = row[column];
    });
  }
}

/** `whole` are the features of the whole pictures. */
export async function pooledFeatures(
  work: CachedWork,
  dataset: Dataset,
  whole: Features,
  { boxes, features: objects }: Objects,
): Promise<Features> {
  const { rows } = whole;
  const fitted = fittedPositions(dataset, rows);
  const count = Math.min(PARTS.whole.columns, whole.matrix.columns, fitted.length);
  const view = { matrix: whole.matrix, rows: fitted };
  const axes = await principalAxes(work, { view, count, iterations: AXES_ITERATIONS });
  const scenes = await project(work, { matrix: whole.matrix }, axes);

  const parts = Object.values(PARTS);
  const matrix = createMatrix(rows.length, sumOf(parts.map(({ columns }) => columns)));
  let next = 0;
  rows.forEach((picture, at) => {
    while (objects.rows[next] < boxes.starts[picture]) next++;
    const [start, row] = [next, rowOf(matrix, at)];
    let area = 0;
    for (; objects.rows[next] < boxes.starts[picture + 1]; next++) {
      const { width, height } = relativeSize(boxes, objects.rows[next], picture);
      area += width * height;
    }
    poolInto(row, objects.matrix, start, next);
    const amount = [Math.log1p(next - start), Math.sqrt(area)];
    row.set([...amount, ...rowOf(scenes, at)], PARTS.mean.columns + PARTS.extremes.columns);
  });
  const pooled = await featuresOfParts(work, dataset, { name: 'pooled', rows, matrix, parts });
  return { ...whole, ...pooled, wholePictures: whole };
}
