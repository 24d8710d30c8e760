import type { Trial } from '../../protocol/experiment/experiment.ts';
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { sumOf } from '../compute/order.ts';
import type { Pool } from '../features/pool.ts';
import type { Target } from '../features/target.ts';
import { meanAuc } from '../models/auc.ts';
import {
  learners,
  predictedClasses,
  trainAndClassify,
  trainAndPredict,
} from '../models/learner.ts';
import type { Context } from '../signals/signal.ts';
import { workingExamples, workingFeatures } from '../signals/working-features.ts';
import type { Judge, Judgement } from './judge.ts';

export function accuracies({ labels, members }: Target, predicted: Int32Array): Trial['values'] {
  const isRight = (row: number): boolean => predicted[row] === labels[row];
  const classes = members.filter((rows) => rows.length > 0);
  const hits = classes.map((rows) => rows.filter(isRight).length);
  const byClass = hits.map((count, at) => (100 * count) / classes[at].length);
  return {
    accuracy: (100 * sumOf(hits)) / labels.length,
    balanced: sumOf(byClass) / byClass.length,
    worstClass: byClass.reduce((least, value) => Math.min(least, value)),
  };
}

/** Trains the learner from scratch on each subset, with its weights. `slices` are of `heldOut`. */
export async function accuracyJudge(
  context: Context,
  heldOut: Pool,
  learner: ComparisonRequest['learner'] = 'mlp',
  withAuc = false,
  slices?: Int32Array[],
): Promise<Judge> {
  const { compute, job } = context;
  const [examples, queries] = [
    await workingExamples(context),
    await workingFeatures(context, heldOut),
  ];
  const judgementOf = (predicted: Int32Array): Judgement => {
    const isRight = (row: number): boolean => predicted[row] === heldOut.target.labels[row];
    const bySlice = slices?.map((rows) => (100 * rows.filter(isRight).length) / rows.length);
    return { values: accuracies(heldOut.target, predicted), ...(bySlice && { slices: bySlice }) };
  };
  return async ({ rows, weights, target = context.pool.target }, seed) => {
    const taught = { ...examples, labels: target.labels };
    const training = { ...learners[learner], examples: taught, rows, weights, seed, queries };
    if (!withAuc) return judgementOf(await compute.run(trainAndClassify, training, job));
    const logits = await compute.run(trainAndPredict, training, job);
    const { values, ...rest } = judgementOf(predictedClasses(logits, examples.classCount));
    return { values: { ...values, auc: 100 * meanAuc(heldOut.target.labels, logits) }, ...rest };
  };
}
