import { positions, sortedBy, valuesAt } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { strataOf } from '../../features/target.ts';
import { centreDistanceScore } from '../../signals/centre-distances.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { keptHistogram } from '../kept-histogram.ts';
import { defineMethod } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { rankReasons } from '../reasons.ts';

/** `rows` by how near their distance lies to the median one. `distances` is in step with them. */
function medianFirst({
  rows,
  distances,
}: {
  rows: Int32Array;
  distances: Float32Array;
}): Int32Array {
  const rising = distances.toSorted();
  const median = (rising[(rows.length - 1) >> 1] + rising[rows.length >> 1]) / 2;
  const offsets = distances.map((distance) => Math.abs(distance - median));
  return sortedBy(positions(rows.length), offsets).map((at) => rows[at]);
}

const rank = defineTask(import.meta.url, 'median-first', medianFirst);

export const moderate = defineMethod({
  id: 'moderate',
  title: 'Moderate',
  kind: 'subset',
  summary: 'A quick middle course: keeps the rows that are neither most typical nor most unusual.',
  citation:
    'Moderate Coreset: A Universal Method of Data Selection for Real-world Data-efficient Deep Learning',
  adaptation:
    'Distances are taken on the features as they are, and each class has its own median. Rows without a label are measured from the centre of their k-means cluster.',
  caution:
    'It keeps a thin shell of each class and none of its core or edge, which often loses to random. With many wrong labels the shell lies among them, and it loses badly.',
  intendedBudgets: {
    unit: 'percent',
    least: 20,
    advice: 'Far below that, it often loses to random. Use Auto.',
  },
  needs: ['features'],
  choosesSize: false,
  parameters: classBudgetParameters,

  async fit(context) {
    const score = await centreDistanceScore(context);
    const inputs = strataOf(context.pool.target).map((rows) => ({
      rows,
      distances: valuesAt(score.values, rows),
    }));
    const rankings = await context.compute.map(rank, inputs, context.job, 'Ranking the rows');
    return { model: { rankings, score }, scores: [score] };
  },

  select({ pool }, { rankings, score }, budget, budgets) {
    const rows = takeLeading(rankings, classQuotas(pool, rankings, budget, budgets));
    return {
      rows,
      preference: () => ({ rankings }),
      describe: (kept) => ({
        diagnostics: [keptHistogram(score, kept)],
        reasonOf: rankReasons(pool, rankings, 'nearness to the median distance from the centre'),
      }),
    };
  },
});
