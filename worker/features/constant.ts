import { listed } from '../../protocol/words.ts';
import type { Matrix } from '../compute/matrix.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';

function allRowsEqual({ data, columns }: Matrix): boolean {
  for (let at = columns; at < data.length; at++) if (data[at] !== data[at - columns]) return false;
  return true;
}

/**
 * Names the features that say nothing about `trainingRows`. Single values of a vector are not
 * named, since the corners of pictures are often constant.
 */
export function constantWarnings(
  dataset: Dataset,
  trainingRows: Int32Array,
  matrix?: Matrix,
): string[] {
  if (trainingRows.length < 2) return [];
  if (matrix && allRowsEqual(matrix)) {
    return [
      'Every row has the same features, so no method can tell the rows apart. Choose other columns as features.',
    ];
  }
  const names = columnsWith(dataset, 'features')
    .filter(({ values }) =>
      trainingRows.every((row) => Object.is(values[row], values[trainingRows[0]])),
    )
    .map(({ name }) => name);
  return names.length > 0
    ? [
        `These features have one value in all training rows, and so have no effect: ${listed(names)}.`,
      ]
    : [];
}
