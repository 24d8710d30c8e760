import type { LabelledTask } from '../../protocol/dataset/tasks.ts';
import { taskOf } from '../features/target.ts';
import { accuracyJudge } from './accuracy.ts';
import { boxJudge } from './box-judge.ts';
import { canRank, imbalanceOf } from './imbalance.ts';
import type { LabelJudgeMaker } from './judge.ts';
import { valueJudge } from './value-judge.ts';

/** Where one class has nearly all the rows, subsets are ranked by AUC. */
const classJudge: LabelJudgeMaker = async (context, heldOut, options) => {
  const { learner, slices, plain, training = context.pool } = options;
  const imbalance = imbalanceOf(training, heldOut);
  const byAuc = !plain && imbalance !== undefined && canRank(training, heldOut);
  return {
    judge: await accuracyJudge(context, heldOut, learner, byAuc, slices),
    facts: {
      measures: [...(byAuc ? ['auc'] : []), 'accuracy', 'balanced', 'worstClass'],
      heldOutClasses: heldOut.target.members.map((rows) => rows.length),
      imbalance,
    },
    sliceMeasure: 'accuracy',
  };
};

const byTask: Record<LabelledTask, LabelJudgeMaker> = {
  classification: classJudge,
  regression: valueJudge,
  'multi-label': valueJudge,
  detection: boxJudge,
};

/** The proxy for the task of the context's pool. */
export const labelJudge: LabelJudgeMaker = (context, heldOut, options) =>
  byTask[taskOf(context.pool.target)](context, heldOut, options);
