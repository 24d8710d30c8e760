import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { scramble } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { FeatureStore } from '../../features/feature-store.ts';
import { narrowed } from '../../features/pool.ts';
import { directions } from '../../signals/directions.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';

/** A pool with one row for each direction. Without that, copies of a row would win on density. */
export interface Distinct {
  context: Context;
  /** For each row of the whole pool, its row in this one; -1 for a row of zeros. */
  ofRow: Int32Array;
}

/** For each row, the lowest row that equals it; -1 where it lies on `unitRows`' axis for zeros. */
const findFirstCopies = defineTask(
  import.meta.url,
  'first-copies',
  ({ unit, columns }: { unit: Matrix; columns: number }, { job }) => {
    const bits = new Int32Array(unit.data.buffer, unit.data.byteOffset, unit.data.length);
    const seen = new Map<number, number>();
    return positions(unit.rows).map((row) => {
      if (row % 4096 === 0) job.progress('', row / unit.rows);
      const own = rowOf(unit, row);
      if (own[columns] === 1) return -1;
      let hash = 0;
      for (let at = 0; at < columns; at++) hash = scramble(hash + bits[row * unit.columns + at]);
      for (; ; hash++) {
        const earlier = seen.get(hash);
        if (earlier === undefined) break;
        if (rowOf(unit, earlier).every((value, at) => value === own[at])) return earlier;
      }
      seen.set(hash, row);
      return row;
    });
  },
);

/** Only the features of the result's pool are to be used: it is kept while the labels change. */
export async function distinctRows(context: Context): Promise<Distinct> {
  const key = { name: 'distinct-directions', uses: [], memoryOnly: true };
  const { pool, ofRow } = await remember(context, key, async () => {
    const features = await workingFeatures(context);
    const input = { unit: await directions(context), columns: features.columns };
    const first = await context.compute.run(findFirstCopies, input, context.job);
    const rows = first.filter((copy, row) => copy === row);
    if (rows.length === first.length) return { pool: context.pool, ofRow: first };
    const renumbered = new Int32Array(first.length);
    rows.forEach((row, at) => (renumbered[row] = at));
    const working = new FeatureStore({ matrix: features }, `${context.pool.features.key} working`);
    return {
      pool: narrowed({ ...context.pool, features: working }, rows),
      ofRow: first.map((copy) => (copy < 0 ? -1 : renumbered[copy])),
    };
  });
  return { context: { ...context, pool }, ofRow };
}
