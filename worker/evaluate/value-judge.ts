/** The proxy for labels that are numbers or sets. */
import { positions } from '../compute/order.ts';
import type { LabelValues } from '../../protocol/dataset/tasks.ts';
import { labelValuesAt } from '../dataset/label-values.ts';
import { learners, trainAndPredict } from '../models/learner.ts';
import { metricsOf } from '../models/metrics.ts';
import { wantedOf } from '../models/wanted.ts';
import { workingExamples, workingFeatures } from '../signals/working-features.ts';
import { finite, jackknifeErrors, withoutEachGroup } from './jackknife.ts';
import type { LabelJudgeMaker } from './judge.ts';

export const valueJudge: LabelJudgeMaker = async (context, heldOut, { learner, slices = [] }) => {
  const { compute, job, pool } = context;
  const examples = await workingExamples(context);
  const queries = await workingFeatures(context, heldOut);
  const truth = heldOut.target.values as LabelValues;
  const groups = withoutEachGroup(heldOut.size);
  const parts = [positions(heldOut.size), ...groups, ...slices];
  const isNumber = truth.task === 'regression';
  // R² is relative to a slice's own spread, so it would not compare one slice with another.
  const sliceMeasure = isNumber ? 'mae' : 'microF1';
  return {
    facts: {
      measures: isNumber ? ['r2', 'rmse', 'mae'] : ['map', 'microF1', 'macroF1'],
      ...(isNumber && { labelSpread: wantedOf(truth).scale }),
    },
    sliceMeasure,
    async judge({ rows, weights, target = pool.target }, seed) {
      const values = target.values as LabelValues;
      // A number is scaled by the subset alone, since the rows left out may hold wild values.
      const wanted = wantedOf(values, isNumber ? labelValuesAt(values, rows) : values);
      const taught = { examples: { ...examples, wanted }, rows, weights };
      const training = { ...learners[learner], ...taught, seed, queries };
      const outputs = await compute.run(trainAndPredict, training, job);
      const [whole, ...others] = metricsOf(truth, wanted, outputs, parts);
      const bySlice = others.splice(groups.length).map((metrics) => metrics[sliceMeasure]);
      return {
        values: finite(whole),
        heldOutErrors: finite(jackknifeErrors(others)),
        ...(slices.length > 0 && { slices: bySlice }),
      };
    },
  };
};
