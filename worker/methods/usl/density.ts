import { defineTask } from '../../compute/task.ts';
import { neighbours, type Neighbours } from '../../signals/neighbours.ts';
import { remember, type Context } from '../../signals/signal.ts';

/** A floor under distance ^ exponent, which keeps its inverse finite. */
export const LEAST_GAP = 1e-12;

/** The paper's utility: 1 / the mean of distance ^ exponent to a row's nearest other rows. */
function densityOf({ size, rows, distances }: Neighbours, exponent: number): Float32Array {
  return new Float32Array(rows.length / size).map((_, row) => {
    let [sum, found] = [0, 0];
    for (let at = row * size; found < size && rows[at] >= 0; at++, found++)
      sum += distances[at] ** exponent;
    return found > 0 ? 1 / Math.max(LEAST_GAP, sum / found) : 0;
  });
}

const measureDensity = defineTask(
  import.meta.url,
  'measure-density',
  ({ nearest, exponent }: { nearest: Neighbours; exponent: number }) =>
    densityOf(nearest, exponent),
);

/** Among the rows' directions. The pool has two rows or more. */
export function densities(
  context: Context,
  count: number,
  exponent: number,
): Promise<Float32Array> {
  const key = { name: 'usl-density 1', uses: [], parameters: [count, exponent] };
  return remember(context, key, async () => {
    const nearest = await neighbours(context, count, 'cosine');
    return context.compute.run(measureDensity, { nearest, exponent }, context.job);
  });
}
