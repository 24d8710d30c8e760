import { createMatrix, rowOf } from '../../compute/matrix.ts';
import type { Embedding } from '../embedding.ts';

/** Every row is NaN until `placeVectors` fills it. */
export function emptyEmbedding(rows: number, columns: number): Embedding {
  const matrix = createMatrix(rows, columns);
  matrix.data.fill(NaN);
  return { matrix, faults: new Map() };
}

export function placeVectors(
  { matrix, faults }: Embedding,
  rows: number[],
  vectors: Float32Array[],
): void {
  rows.forEach((row, at) => {
    if (vectors[at].every(Number.isFinite)) rowOf(matrix, row).set(vectors[at]);
    else faults.set(row, 'the encoder gave values that are not numbers');
  });
}

/** Batches end in any order, which must not show in the result. */
export function withSortedFaults({ matrix, faults }: Embedding): Embedding {
  return { matrix, faults: new Map([...faults].sort(([one], [other]) => one - other)) };
}
