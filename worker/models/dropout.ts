/** Dropout of half of a network's hidden units: in training, and to draw plausible models from it. */
import { createMatrix, type Matrix } from '../compute/matrix.ts';
import type { Random } from '../compute/random.ts';

/** Factors of 0 or 2, so that a unit's mean is what it gives without dropout. */
function maskOf(length: number, random: Random): Float32Array {
  return new Float32Array(length).map(() => 2 * random.below(2));
}

/** Gives masks as random stretches of one table, since fresh draws would cost more than a step. */
export function masker(length: number, random: Random): () => Float32Array {
  const table = maskOf(2 * length, random);
  return () => {
    const start = random.below(length);
    return table.slice(start, start + length);
  };
}

/**
 * An output layer under a mask for each model, which then holds for every row that the model reads.
 * `layer` has a row for each hidden unit and then the biases. The models stand side by side.
 */
export function thinnedLayers(layer: Matrix, models: number, random: Random): Matrix {
  const [thinned, units] = [createMatrix(layer.rows, models * layer.columns), layer.rows - 1];
  for (let unit = 0, to = 0; unit <= units; unit++) {
    for (const factor of unit < units ? maskOf(models, random) : new Float32Array(models).fill(1)) {
      for (let from = unit * layer.columns; from < (unit + 1) * layer.columns; from++)
        thinned.data[to++] = factor * layer.data[from];
    }
  }
  return thinned;
}
