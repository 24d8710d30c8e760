import { createMatrix } from '../compute/matrix.ts';
import { positions, rowsWhere, sumOf } from '../compute/order.ts';
import { columnMoments } from '../compute/scaling.ts';
import type { Examples } from './classifier.ts';

/**
 * The examples with their wanted numbers centred, and scaled together, by the rows that count. A few
 * wild values would otherwise shrink the others below what a network's steps can resolve.
 */
export function scaledBy(examples: Examples, counts: (row: number) => boolean): Examples {
  const { wanted } = examples;
  if (wanted?.loss !== 'squared') return examples;
  const { data, rows, columns } = wanted.matrix;
  const { means, deviations } = columnMoments(wanted.matrix, rowsWhere(positions(rows), counts));
  const deviation = Math.sqrt(sumOf(Array.from(deviations, (own) => own ** 2)));
  if (!(deviation > 0)) return examples;
  const scaled = data.map((own, cell) => (own - means[cell % columns]) / deviation);
  const [centre, scale] = [wanted.centre + means[0] * wanted.scale, deviation * wanted.scale];
  const matrix = createMatrix(rows, columns, scaled);
  return { ...examples, wanted: { ...wanted, matrix, centre, scale } };
}
