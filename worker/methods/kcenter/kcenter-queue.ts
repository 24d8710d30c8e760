import { rowOf, spans, takeRows, type Matrix } from '../../compute/matrix.ts';
import { joinRows, positions, valuesAt } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { distanceBetween } from '../../signals/centre-distances.ts';
import { nearestCentresOn } from '../../signals/k-means.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { thinned } from '../diagnostics.ts';
import { defineQueueMethod, type Batch, type QueueContext } from '../queue/queue-method.ts';
import { lowest } from '../uncertainty/ranked-batch.ts';
import { farthestFirstGreedy, farthestFirstTask } from './farthest-first.ts';

const TASK_ROWS = 2048;
const FIRST_SHORTLIST = 4096;
const FIRST_LABELS = 512;

const measureGaps = defineTask(
  import.meta.url,
  'gaps-to-labelled',
  async (search: { matrix: Matrix; rows: Int32Array; centres: Matrix }, context) => {
    const { matrix, rows, centres } = search;
    const nearest = await nearestCentresOn(context, { ...search, count: 1 });
    return new Float32Array(rows.length).map((_, at) =>
      distanceBetween(rowOf(matrix, rows[at]), rowOf(centres, nearest[at])),
    );
  },
);

/** Writes into `gaps`, by pool row, the distance from each of `rows` to the nearest of `labelled`. */
async function measure(
  { compute, job }: QueueContext,
  matrix: Matrix,
  rows: Int32Array,
  labelled: Int32Array,
  gaps: Float32Array,
): Promise<void> {
  const centres = takeRows(matrix, labelled);
  const inputs = spans(rows.length, TASK_ROWS).map(({ start, end }) => ({
    matrix,
    centres,
    rows: rows.slice(start, end),
  }));
  const parts = await compute.map(measureGaps, inputs, job, 'Measuring gaps');
  inputs.forEach((input, task) => input.rows.forEach((row, at) => (gaps[row] = parts[task][at])));
}

/** Farthest-first among `rows`. `radii` are the widest gaps left after each pick. */
async function traverse(
  { compute, job }: QueueContext,
  matrix: Matrix,
  rows: Int32Array,
  count: number,
  gaps?: Float32Array,
): Promise<{ rows: Int32Array; radii: Float32Array }> {
  const startGaps = gaps && valuesAt(gaps, rows).map((gap) => gap * gap);
  const region = { matrix, rows, count, startGaps, settings: undefined };
  const [{ points, losses }] = await compute.map(farthestFirstTask, [region], job, 'Filling gaps');
  return { rows: points.map((point) => rows[point]), radii: losses };
}

function batchOf({ rows, radii }: { rows: Int32Array; radii: Float32Array }): Batch {
  const curve = thinned(
    positions(rows.length).map((at) => at + 1),
    radii,
  );
  return {
    rows,
    diagnostics: [
      {
        type: 'curve',
        title: 'How far a row can lie from a label',
        xLabel: 'Rows of the batch',
        yLabel: 'Covering radius',
        series: [{ name: 'k-center', ...curve }],
      },
    ],
  };
}

export const kcenterQueue = defineQueueMethod({
  id: 'kcenter',
  title: 'k-center',
  summary: 'To find rare cases: keeps adding the row farthest from those labelled or chosen.',
  citation: 'Active Learning for Convolutional Neural Networks: A Core-Set Approach',
  adaptation:
    "The greedy form, without the paper's integer program, on the features rather than a network's hidden layer. With no labels it starts nearest the mean, among at most 65,536 random rows.",
  caution: 'It takes outliers first, so it can lose to random, as on Fashion-MNIST.',
  needs: ['features'],
  parameters: {},

  async next(context, size) {
    const { pool, candidates, seed } = context;
    const matrix = await workingFeatures(context);
    const labelled = joinRows(pool.target.members);
    const random = new Random(seedFor(seed, 'kcenter'));
    if (labelled.length === 0) {
      const most = Math.max(farthestFirstGreedy.mostRows, size);
      const rows = random.sample(candidates, most);
      return batchOf(await traverse(context, matrix, rows, size));
    }

    // Gaps only shrink, so a row that some of the labels bring within the final radius can never
    // be picked, and need not be measured against the others.
    const gaps = new Float32Array(pool.size).fill(NaN);
    const some = random.sample(labelled, FIRST_LABELS);
    await measure(context, matrix, candidates, some, gaps);
    const negatedBounds = gaps.map((gap) => -gap);
    const help =
      'Before this batch. With many labels, it is only an upper bound for the nearer rows.';
    const scores = [{ name: 'Distance to a label', help, values: gaps }];
    for (let done = 0, wanted = Math.max(FIRST_SHORTLIST, 4 * size); ; done = wanted, wanted *= 3) {
      const shortlist = lowest(candidates, negatedBounds, Math.min(wanted, candidates.length));
      if (some.length < labelled.length)
        await measure(context, matrix, shortlist.subarray(done), labelled, gaps);
      const picks = await traverse(context, matrix, shortlist, size, gaps);
      if (
        wanted >= candidates.length ||
        picks.radii[size - 1] >= -negatedBounds[shortlist[wanted - 1]]
      )
        return { ...batchOf(picks), scores };
    }
  },
});
