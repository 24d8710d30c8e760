import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { counted } from '../../../protocol/words.ts';
import { joinRows, positions } from '../../compute/order.ts';
import { directions } from '../../signals/directions.ts';
import { defineQueueMethod, type Batch, type QueueContext } from '../queue/queue-method.ts';
import { clusterCount, neediestClusters, plainClusters } from './clusters.ts';
import { densities } from './density.ts';
import { distinctRows, type Distinct } from './distinct.ts';
import { classBalance, densityHistogram, weightCurve } from './evidence.ts';
import { uslParameters } from './parameters.ts';
import { usualNeighbours, usualSpreading } from './presets.ts';
import { spreadPicks } from './spread.ts';
import { trainedClusters } from './trained.ts';

/** The distinct rows that have a label on some copy, and of the rest, those that can be offered. */
function standing(
  { pool, candidates }: QueueContext,
  { context, ofRow }: Distinct,
): { fixed: Int32Array; open: Int32Array; offeredAs: Int32Array } {
  const all = positions(context.pool.size);
  const isFixed = new Uint8Array(all.length);
  ofRow.forEach((own, row) => {
    if (own >= 0 && pool.target.labels[row] !== UNLABELLED) isFixed[own] = 1;
  });
  const offeredAs = new Int32Array(all.length).fill(-1);
  for (const row of candidates.toReversed()) if (ofRow[row] >= 0) offeredAs[ofRow[row]] = row;
  return {
    fixed: all.filter((row) => isFixed[row]),
    open: all.filter((row) => !isFixed[row] && offeredAs[row] >= 0),
    offeredAs,
  };
}

function withNoChoice(distinct: Int32Array, candidates: Int32Array, size: number): Batch {
  const taken = new Set(distinct);
  const copies = candidates.filter((row) => !taken.has(row)).subarray(0, size - distinct.length);
  const warning = `The batch has ${counted(copies.length, 'row')} with no direction, or the same as another's: too few rows differ.`;
  return { rows: joinRows([distinct, copies]), warnings: copies.length > 0 ? [warning] : [] };
}

export const usl = defineQueueMethod({
  id: 'usl',
  title: 'USL',
  summary: 'While labels are scarce: one typical row from each part of the data.',
  citation: 'Unsupervised Selective Labeling for More Effective Semi-Supervised Learning',
  adaptation:
    "Density comes from at most 20 neighbours, where the paper takes 400 on small data. K-means runs on a sample, only a cluster's densest rows contend, and above 10,000 rows the neighbours are approximate. Labelled rows are fixed picks and add a cluster each, up to 500; the batch goes to the clusters with most rows per label. USL-T trains only its centres, for at most 600 steps, and then picks as USL does.",
  caution: null,
  intendedBudgets: {
    unit: 'per-class',
    most: 25,
    advice: 'It ignores what the labels say. Use Margin or BADGE from here on.',
  },
  needs: ['features'],
  parameters: uslParameters,

  async next(whole, size, settings) {
    const distinct = await distinctRows(whole);
    const { context } = distinct;
    const { fixed, open, offeredAs } = standing(whole, distinct);
    const offered = (rows: Int32Array): Int32Array => rows.map((row) => offeredAs[row]);
    if (open.length <= size) return withNoChoice(offered(open), whole.candidates, size);

    const [matrix, exponent] = [await directions(context), settings.squared ? 2 : 1];
    const near = settings.neighbours ?? usualNeighbours(matrix.rows, size);
    const density = await densities(context, near, exponent);

    const count = clusterCount(size, fixed.length);
    const { ofRow, training } = settings.trained
      ? await trainedClusters(context, count, settings.confidence)
      : await plainClusters(context, count);
    const opening = { matrix, density, ofRow, count, open, fixed, size };
    const clusters = await context.compute.run(neediestClusters, opening, context.job);

    const usual = usualSpreading(matrix.rows, size + fixed.length);
    const weight = settings.weight ?? usual.weight;
    const contest = { matrix, density, clusters, fixed };
    const { picks, crowding } = await spreadPicks(context, contest, {
      exponent,
      weight,
      falloff: settings.falloff ?? usual.falloff,
      momentum: settings.momentum ?? usual.momentum,
      rounds: settings.rounds ?? usual.rounds,
      horizon: usual.horizon,
    });

    const byPoolRow = (values: ArrayLike<number>): Float32Array =>
      Float32Array.from(distinct.ofRow, (row) => (row < 0 ? NaN : values[row]));
    return {
      rows: offered(picks),
      scores: [
        {
          name: 'Density',
          help: 'How close its nearest rows are, as a power of ten. High is typical, low is odd.',
          values: byPoolRow(density).map(Math.log10),
        },
        { name: 'Cluster', help: 'The number of its cluster.', values: byPoolRow(ofRow) },
      ],
      explanation:
        fixed.length > 0
          ? `A typical row from each of the ${counted(size, 'cluster')} with most rows per label, away from the labelled rows.`
          : `A typical row from each of ${counted(size, 'cluster')}, the largest first.`,
      diagnostics: [
        densityHistogram(density, picks, open),
        weightCurve(contest, crowding, weight),
        ...(training ? [training] : []),
        ...(fixed.length > 0 ? [classBalance(whole.pool)] : []),
      ],
    };
  },
});
