import { classesAt, type LabelValues } from '../../protocol/dataset/tasks.ts';
import { createMatrix, type Matrix } from '../compute/matrix.ts';
import { quantileIn } from '../compute/quantiles.ts';

/** The share of the values that must lie on each side of the mean for it to be their centre. */
const FEWEST_BEYOND = 0.02;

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

/** A wild value can pull the mean so far from all the others that float32 no longer tells them apart. */
function heldAmong(known: Float64Array, mean: number): number {
  const below = known.reduce((count, value) => count + Number(value < mean), 0);
  const isAmong = Math.min(below, known.length - below) >= FEWEST_BEYOND * known.length;
  return isAmong ? mean : quantileIn(known.toSorted(), 0.5);
}

/** A number is standardised. A set is multi-hot. Boxes give the log of one more than each class's count. */
export function wantedOf(values: LabelValues, scaledBy = values): Wanted {
  if (values.task === 'regression') {
    const known = (scaledBy as typeof values).numbers.filter((value) => !Number.isNaN(value));
    const mean = known.reduce((sum, value) => sum + value, 0) / (known.length || 1);
    const squares = known.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    const centre = heldAmong(known, mean);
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
