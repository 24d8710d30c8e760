/** How well ridge models do on labels that are numbers or sets, from sums that add over blocks. */
import type { Device } from '../compute/device.ts';
import type { Examples } from './classifier.ts';
import { ridgeOutputs, type RidgeWeights } from './ridge.ts';
import type { Wanted } from './wanted.ts';

/** One model's sums over some rows. A row's error is its squared loss, or its count of wrong labels. */
export interface ErrorSums {
  errors: number;
  squaredErrors: number;
  /** The labels that it predicts. */
  predicted: number;
}

/** At most 1, with its standard error. */
export interface Quality {
  value: number;
  error: number;
}

/** Ridge estimates a label's chance itself, and predicts the label from this on. */
const EVEN_CHANCE = 0.5;

export const ridgeMeasures: Record<Wanted['loss'], string> = { squared: 'R²', binary: 'micro F1' };

/** For examples with `wanted`. */
export async function sumErrors(
  device: Device,
  examples: Examples,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<ErrorSums[]> {
  const { loss, matrix } = examples.wanted as Wanted;
  const [{ data, columns }, isBinary] = [matrix, loss === 'binary'];
  const sums = models.map(() => ({ errors: 0, squaredErrors: 0, predicted: 0 }));
  for await (const { block, outputs } of ridgeOutputs(device, examples, models, rows)) {
    for (let at = 0, cell = 0; at < block.length; at++) {
      for (const own of sums) {
        let error = 0;
        for (let i = block[at] * columns, end = i + columns; i < end; i++, cell++) {
          const answer = isBinary ? Number(outputs[cell] > EVEN_CHANCE) : outputs[cell];
          error += (answer - data[i]) ** 2;
          own.predicted += answer;
        }
        own.errors += error;
        own.squaredErrors += error * error;
      }
    }
  }
  return sums;
}

/** Each model's R² or micro F1. `parts` have its sums over blocks that make up `rows`. */
export function qualitiesFrom(
  { loss, matrix: { data, columns } }: Wanted,
  rows: Int32Array,
  parts: ErrorSums[][],
): Quality[] {
  const [totals, squares] = [new Float64Array(columns), new Float64Array(columns)];
  for (const row of rows) {
    for (let i = 0; i < columns; i++) {
      totals[i] += data[row * columns + i];
      squares[i] += data[row * columns + i] ** 2;
    }
  }
  const given = totals.reduce((sum, own) => sum + own, 0);
  const spread = squares.reduce((sum, own, i) => sum + own - totals[i] ** 2 / rows.length, 0);
  return parts[0].map((_, model) => {
    const sumOf = (name: keyof ErrorSums): number =>
      parts.reduce((sum, part) => sum + part[model][name], 0);
    const whole = loss === 'binary' ? given + sumOf('predicted') : spread;
    if (whole < 1e-9) return { value: 0, error: 0 };
    const scatter = Math.max(0, sumOf('squaredErrors') - sumOf('errors') ** 2 / rows.length);
    return { value: 1 - sumOf('errors') / whole, error: Math.sqrt(scatter) / whole };
  });
}
