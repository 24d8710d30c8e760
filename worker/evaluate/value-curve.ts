/** One point of the learning curve, where a label is a number or a set. */
import type { LabelValues, Task } from '../../protocol/dataset/tasks.ts';
import type { LearningCurve } from '../../protocol/methods/labelling.ts';
import { joinRows, positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { labelValuesAt } from '../dataset/label-values.ts';
import { outputsOf } from '../models/classifier.ts';
import { trainAndPredict, type Training } from '../models/learner.ts';
import { metricsOf } from '../models/metrics.ts';
import type { Wanted } from '../models/wanted.ts';
import type { Context } from '../signals/signal.ts';
import { workingExamples, workingFeatures } from '../signals/working-features.ts';

export const VALUE_MEASURES: Partial<Record<Task, LearningCurve['measure']>> = {
  regression: 'r2',
  'multi-label': 'map',
};

/** R² or the mean average precision, up to 1: on the context's target pool, or else out of fold. */
export async function valueScore(
  context: Context,
  rows: Int32Array,
  schedule: Omit<Training, 'examples' | 'rows'>,
  folds: number,
): Promise<number> {
  const { compute, job, pool, targetPool } = context;
  const [examples, values] = [await workingExamples(context), pool.target.values as LabelValues];
  const shuffled = new Random(schedule.seed).shuffle(rows.slice());
  const parts = Array.from(positions(folds), (fold) =>
    shuffled.filter((_, at) => at % folds === fold),
  );
  const queries = await workingFeatures(context, targetPool);
  const trainings = targetPool
    ? [{ ...schedule, examples, rows, queries }]
    : parts.map((queryRows, fold) => {
        const others = joinRows(parts.filter((_, at) => at !== fold));
        return {
          ...schedule,
          epochs: schedule.epochs / 2,
          examples,
          rows: others,
          queries,
          queryRows,
        };
      });
  const outputs = new Float32Array((targetPool?.size ?? rows.length) * outputsOf(examples));
  let filled = 0;
  for (const own of await compute.map(trainAndPredict, trainings, job)) {
    outputs.set(own, filled);
    filled += own.length;
  }
  const truth = targetPool?.target.values ?? labelValuesAt(values, joinRows(parts));
  const [{ r2, map }] = metricsOf(truth, examples.wanted as Wanted, outputs);
  return r2 ?? map / 100;
}
