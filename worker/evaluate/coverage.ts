import { gatherRows, spans, type Matrix } from '../compute/matrix.ts';
import { NearestLists, squaredLengths, targetsOf } from '../compute/nearest.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import type { Pool } from '../features/pool.ts';
import type { Context } from '../signals/signal.ts';
import { workingFeatures } from '../signals/working-features.ts';
import type { Judge } from './judge.ts';

const MOST_PROBES = 2000;
const NEIGHBOURHOOD = 10;
const BLOCK_ROWS = 512;

interface Search {
  probes: Matrix;
  probeRows: Int32Array;
  matrix: Matrix;
  rows: Int32Array;
  /** 1 for the nearest of `rows`. */
  rank: number;
}

async function squaredDistancesAtRank(
  { probes, probeRows, matrix, rows, rank }: Search,
  { device, job }: TaskContext,
): Promise<Float32Array> {
  const queries = gatherRows(probes, probeRows);
  const [lists, slots] = [new NearestLists(probeRows.length, rank), positions(probeRows.length)];
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    job.throwIfCancelled();
    await lists.offer(device, slots, queries, targetsOf(matrix, rows.subarray(start, end)));
  }
  return squaredLengths(queries).map((length, slot) =>
    Math.max(0, length - 2 * lists.closeness[slot * rank + rank - 1]),
  );
}

const search = defineTask(import.meta.url, 'distances-at-rank', squaredDistancesAtRank);

/** The held-out rows that are measured. */
export function probesOf(heldOut: Pool): Int32Array {
  return new Random(0).sample(positions(heldOut.size), MOST_PROBES);
}

/** For rows without labels: how near each held-out row is to a kept one. `slices` are of probes. */
export async function coverageJudge(
  context: Context,
  heldOut: Pool,
  slices?: Int32Array[],
): Promise<Judge> {
  const [matrix, probes] = [
    await workingFeatures(context),
    await workingFeatures(context, heldOut),
  ];
  const probeRows = probesOf(heldOut);
  const distances = (rows: Int32Array, rank: number): Promise<Float32Array> =>
    context.compute.run(search, { probes, probeRows, matrix, rows, rank }, context.job);
  const reach = await distances(positions(matrix.rows), Math.min(NEIGHBOURHOOD, matrix.rows));
  // The features are centred, so this is the distortion of keeping only their mean.
  const variance = squaredLengths(gatherRows(probes, probeRows)).reduce(
    (sum, length) => sum + length,
    0,
  );

  return async ({ rows }) => {
    const nearest = await distances(rows, 1);
    // The slack is for rounding: the same distance may come from another block of the product.
    const covered = new Set(
      probeRows.filter((_, probe) => nearest[probe] <= reach[probe] * 1.0001 + 1e-6),
    );
    const coverageOf = (probed: Int32Array): number =>
      (100 * probed.filter((row) => covered.has(row)).length) / probed.length;
    const error = nearest.reduce((sum, distance) => sum + distance, 0);
    return {
      values: { coverage: coverageOf(probeRows), distortion: (100 * error) / (variance || 1) },
      ...(slices && { slices: slices.map(coverageOf) }),
    };
  };
}
