import type { Curve } from '../../../protocol/methods/diagnostics.ts';
import type { Matrix } from '../../compute/matrix.ts';
import { groupRows } from '../../compute/order.ts';
import { seedFor } from '../../compute/random.ts';
import { regionsOf } from '../../compute/regions.ts';
import { defineTask } from '../../compute/task.ts';
import { directions } from '../../signals/directions.ts';
import { kMeans } from '../../signals/k-means.ts';
import { remember, type Context } from '../../signals/signal.ts';

const EFFORT = { rounds: 12, fewestRows: 16_000, stage: 'Finding clusters' };
/** Labels add no clusters beyond this many, which bounds the time of a round. */
const MOST_CLUSTERS = 500;
/** Only a cluster's densest rows contend: its share of the first number, and at least the second. */
const CONTENDERS = 12_800;
const FEWEST_CONTENDERS = 64;

export interface Clustering {
  ofRow: Int32Array;
  training?: Curve;
}

/** One for each pick, fixed or new, so that later batches go between the earlier ones. */
export function clusterCount(batch: number, fixed: number): number {
  return Math.max(batch, Math.min(MOST_CLUSTERS, batch + fixed));
}

export function plainClusters(context: Context, count: number): Promise<Clustering> {
  const key = { name: 'usl-clusters 1', uses: ['seed' as const], parameters: count };
  return remember(context, key, async () => {
    const effort = { ...EFFORT, seed: seedFor(context.seed, 'usl', 'clusters') };
    const { ofRow } = await kMeans(context, await directions(context), count, effort);
    return { ofRow: new Int32Array(ofRow) };
  });
}

export interface Opening {
  matrix: Matrix;
  density: Float32Array;
  ofRow: Int32Array;
  count: number;
  /** More than `size` rows, ascending. */
  open: Int32Array;
  fixed: Int32Array;
  size: number;
}

/**
 * The `size` clusters that most need a label, by open rows per pick, with their contenders. Where
 * too few clusters have an open row, the largest are cut in two.
 */
export const neediestClusters = defineTask(
  import.meta.url,
  'neediest-clusters',
  ({ matrix, density, ofRow, count, open, fixed, size }: Opening, { job }) => {
    const held = groupRows(fixed, ofRow, count);
    let clusters = groupRows(open, ofRow, count)
      .map((rows, at) => ({ rows, labels: held[at].length }))
      .filter(({ rows }) => rows.length > 0);
    while (clusters.length < size) {
      const missing = size - clusters.length;
      clusters.sort((a, b) => b.rows.length - a.rows.length);
      clusters = clusters.flatMap(({ rows, labels }, at) => {
        if (at >= missing || rows.length < 2) return { rows, labels };
        const halves = regionsOf(matrix, rows, rows.length - 1, job);
        return halves.map((half) => ({ rows: half, labels: labels / 2 }));
      });
    }
    const need = ({ rows, labels }: (typeof clusters)[number]): number =>
      rows.length / (labels + 1);
    const chosen = clusters.sort((a, b) => need(b) - need(a)).slice(0, size);
    const most = Math.max(FEWEST_CONTENDERS, Math.floor(CONTENDERS / size));
    return chosen.map(({ rows }) =>
      rows
        .sort((a, b) => density[b] - density[a] || a - b)
        .slice(0, most)
        .sort(),
    );
  },
);
