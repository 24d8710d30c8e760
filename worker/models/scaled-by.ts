import { createMatrix } from '../compute/matrix.ts';
import type { Examples } from './classifier.ts';

/**
 * The examples with a wanted number standardised by some rows alone. A few wild values would otherwise
 * shrink the others below what a network's steps can resolve.
 */
export function scaledBy(examples: Examples, counts: (row: number) => boolean): Examples {
  const { wanted } = examples;
  if (wanted?.loss !== 'squared' || wanted.matrix.columns > 1) return examples;
  const { data, rows } = wanted.matrix;
  const basis = data.filter((_, row) => counts(row));
  const mean = basis.reduce((sum, own) => sum + own, 0) / basis.length;
  const deviation = Math.sqrt(
    basis.reduce((sum, own) => sum + (own - mean) ** 2, 0) / basis.length,
  );
  if (!(deviation > 0)) return examples;
  const matrix = createMatrix(
    rows,
    1,
    data.map((own) => (own - mean) / deviation),
  );
  const [centre, scale] = [wanted.centre + mean * wanted.scale, deviation * wanted.scale];
  return { ...examples, wanted: { ...wanted, matrix, centre, scale } };
}
