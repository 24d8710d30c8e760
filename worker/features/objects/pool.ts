import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { LabelSets } from '../../../protocol/dataset/tasks.ts';
import { countAtMost, positions, rowsWhere } from '../../compute/order.ts';
import { boxClasses } from '../../dataset/boxes/box-classes.ts';
import { FeatureStore } from '../feature-store.ts';
import type { Features, Objects } from '../features.ts';
import type { Pool } from '../pool.ts';
import { classTarget } from '../target.ts';

/** The usable boxes of a pool's pictures, with the classes that its labels give. None is dropped. */
export function objectPool({ boxes, features }: Objects, pictures: Pool): Pool {
  const values = pictures.target.values as LabelSets;
  const classes = boxClasses(values, boxes, pictures.sourceRows);
  const { rows: usable, matrix, key } = features;
  const rows = rowsWhere(positions(usable.length), (at) => classes[usable[at]] !== UNLABELLED);
  const sourceRows = rows.map((at) => usable[at]);
  return {
    size: rows.length,
    sourceRows,
    scores: new Map(),
    features: new FeatureStore({ matrix }, key).select(rows),
    target: classTarget(
      sourceRows.map((box) => classes[box]),
      values.names,
    ),
  };
}

/** Row p of `pictures` has the rows of `pool`, their `objectPool`, from `[p]` up to `[p + 1]`. */
export function objectRanges({ pictureOf }: Objects, pictures: Pool, pool: Pool): Int32Array {
  const ranges = new Int32Array(pictures.size + 1);
  let end = 0;
  pictures.sourceRows.forEach((picture, at) => {
    while (pictureOf[pool.sourceRows[end]] === picture) end++;
    ranges[at + 1] = end;
  });
  return ranges;
}

/** The same rows by their whole pictures, where the pool's own features pool their boxes. */
export function asWholePictures(pool: Pool, { wholePictures }: Features): Pool {
  if (!wholePictures) return pool;
  const { rows, matrix, key } = wholePictures;
  const places = pool.sourceRows.map((row) => countAtMost(rows, row) - 1);
  return { ...pool, features: new FeatureStore({ matrix }, key).select(places) };
}
