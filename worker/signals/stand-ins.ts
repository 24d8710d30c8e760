import { positions, rowsWhere } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { strataOf } from '../features/target.ts';
import type { Context } from './signal.ts';

/**
 * Each NaN takes the value of a random other row of its class, so that a row of which nothing is
 * known is kept as often as any. Values with the same gaps take theirs from the same rows.
 */
export function withStandIns(
  { pool, seed }: Pick<Context, 'pool' | 'seed'>,
  values: Float32Array,
): Float32Array {
  if (!values.includes(NaN)) return values;
  const [filled, random] = [values.slice(), new Random(seedFor(seed, 'stand-ins'))];
  const known = (rows: Int32Array): Int32Array =>
    rowsWhere(rows, (row) => !Number.isNaN(values[row]));
  const anyClass = known(positions(pool.size));
  for (const rows of strataOf(pool.target)) {
    const own = known(rows);
    const donors = own.length > 0 ? own : anyClass;
    for (const row of rows)
      if (Number.isNaN(values[row])) filled[row] = values[donors[random.below(donors.length)]];
  }
  return filled;
}
