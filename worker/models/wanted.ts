import { classesAt, type LabelValues } from '../../protocol/dataset/tasks.ts';
import { createMatrix, type Matrix } from '../compute/matrix.ts';

/** The outputs that are wanted of a model, where a label is not one class. */
export interface Wanted {
  /** `binary`: each output is the log-odds of a 1. */
  loss: 'squared' | 'binary';
  /** A row for each example. That of a row with no label is zeros. */
  matrix: Matrix;
  /** For a number: an output times `scale`, plus `centre`, is in the label's own unit. */
  centre: number;
  scale: number;
}

/** What a model expects of the wanted outputs: a chance for each label, or the numbers themselves. */
export function expectedOf({ loss }: Pick<Wanted, 'loss'>, outputs: Float32Array): Float32Array {
  return loss === 'binary' ? outputs.map((logit) => 1 / (1 + Math.exp(-logit))) : outputs;
}

/** A number is standardised. A set is multi-hot. Boxes give the log of one more than each class's count. */
export function wantedOf(values: LabelValues, scaledBy = values): Wanted {
  if (values.task === 'regression') {
    const known = (scaledBy as typeof values).numbers.filter((value) => !Number.isNaN(value));
    const centre = known.reduce((sum, value) => sum + value, 0) / (known.length || 1);
    const squares = known.reduce((sum, value) => sum + (value - centre) ** 2, 0);
    const scale = Math.sqrt(squares / known.length) || 1;
    const standard = values.numbers.map((value) => (value - centre) / scale || 0);
    return { loss: 'squared', matrix: createMatrix(standard.length, 1, standard), centre, scale };
  }
  const matrix = createMatrix(values.ofRow.length, Math.max(1, values.names.length));
  for (let row = 0; row < matrix.rows; row++)
    for (const label of classesAt(values, row)) matrix.data[row * matrix.columns + label]++;
  if (values.task === 'multi-label') return { loss: 'binary', matrix, centre: 0, scale: 1 };
  matrix.data.forEach((count, at) => (matrix.data[at] = Math.log1p(count)));
  return { loss: 'squared', matrix, centre: 0, scale: 1 };
}
