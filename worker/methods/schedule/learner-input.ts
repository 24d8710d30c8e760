import { spans, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { TaskContext } from '../../compute/task.ts';
import type { Pool } from '../../features/pool.ts';
import type { Examples } from '../../models/classifier.ts';
import { predictedClasses } from '../../models/learner.ts';
import { ProxyLearner } from '../../models/proxy-learner.ts';
import type { Context } from '../../signals/signal.ts';
import { workingExamples, workingFeatures } from '../../signals/working-features.ts';
import { languageLearner, prepareLanguageLearner } from './language-learner.ts';
import type { LanguageLearnerInput } from './language-learner.ts';
import type { Learner, LearnerKind } from './schedule-method.ts';

const BLOCK_ROWS = 4096;

interface HeldOut {
  features: Matrix;
  labels: Int32Array;
}

/** What a thread needs to make a learner. */
export type LearnerInput =
  | { learnerKind: 'classifier'; examples: Examples; heldOut?: HeldOut; seed: number }
  | { learnerKind: 'language'; input: LanguageLearnerInput };

export interface JudgedLearner {
  learner: Learner;
  /** Accuracy in percent, or perplexity, on the held-out rows that its input was prepared with. */
  judge(): Promise<number>;
}

export async function prepareLearner(
  context: Context & { learnerKind: LearnerKind },
  heldOut?: Pool,
): Promise<LearnerInput> {
  if (context.learnerKind === 'language') {
    return { learnerKind: 'language', input: await prepareLanguageLearner(context, heldOut) };
  }
  return {
    learnerKind: 'classifier',
    examples: await workingExamples(context),
    heldOut: heldOut && {
      features: await workingFeatures(context, heldOut),
      labels: heldOut.target.labels,
    },
    seed: context.seed,
  };
}

/** Its first weights depend on the seed alone, so that all methods start alike. */
export function learnerOf(learnerInput: LearnerInput, context: TaskContext): JudgedLearner {
  if (learnerInput.learnerKind === 'language') {
    const learner = languageLearner(learnerInput.input, context);
    return { learner, judge: () => learner.judge() };
  }
  const { examples, heldOut, seed } = learnerInput;
  const learner = new ProxyLearner(examples, context, new Random(seedFor(seed, 'learner')));
  const judge = async (): Promise<number> => {
    if (!heldOut) throw new Error('There are no held-out rows to judge on.');
    const { features, labels } = heldOut;
    const all = positions(features.rows);
    let hits = 0;
    for (const { start, end } of spans(all.length, BLOCK_ROWS)) {
      context.job.throwIfCancelled();
      const logits = await learner.network.predict(features, all.subarray(start, end));
      const predicted = predictedClasses(logits, examples.classCount);
      hits += predicted.filter((label, at) => label === labels[start + at]).length;
    }
    return (100 * hits) / all.length;
  };
  return { learner, judge };
}
