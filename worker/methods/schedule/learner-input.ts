import { spans, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { TaskContext } from '../../compute/task.ts';
import type { Pool } from '../../features/pool.ts';
import type { Examples } from '../../models/classifier.ts';
import { predictedClasses } from '../../models/learner.ts';
import { ProxyLearner } from '../../models/proxy-learner.ts';
import { Student, type Distillation } from '../../models/student.ts';
import type { Context } from '../../signals/signal.ts';
import { workingExamples, workingFeatures } from '../../signals/working-features.ts';
import { languageLearner, prepareLanguageLearner } from './language-learner.ts';
import type { LanguageLearnerInput } from './language-learner.ts';
import type { Learner, LearnerKind } from './schedule-method.ts';

const BLOCK_ROWS = 4096;

export interface HeldOut {
  features: Matrix;
  labels: Int32Array;
}

interface ClassifierInput {
  learnerKind: 'classifier';
  examples: Examples;
  heldOut?: HeldOut;
  seed: number;
  /** Left out: it learns the labels from scratch. */
  distillation?: Distillation;
}

/** What a thread needs to make a learner. */
export type LearnerInput =
  ClassifierInput | { learnerKind: 'language'; input: LanguageLearnerInput };

export interface JudgedLearner {
  learner: Learner;
  /** Accuracy in percent, or perplexity, on the held-out rows that its input was prepared with. */
  judge(): Promise<number>;
}

export async function heldOutOf(context: Context, pool: Pool): Promise<HeldOut> {
  return { features: await workingFeatures(context, pool), labels: pool.target.labels };
}

/** In percent. */
export async function accuracyOf(
  model: Pick<Student, 'predict'>,
  { features, labels }: HeldOut,
  { job }: TaskContext,
): Promise<number> {
  const all = positions(features.rows);
  let hits = 0;
  for (const { start, end } of spans(all.length, BLOCK_ROWS)) {
    job.throwIfCancelled();
    const logits = await model.predict(features, all.subarray(start, end));
    const predicted = predictedClasses(logits, logits.length / (end - start));
    hits += predicted.filter((label, at) => label === labels[start + at]).length;
  }
  return (100 * hits) / all.length;
}

export async function prepareLearner(
  context: Context & { learnerKind: LearnerKind; distillation?: Distillation },
  heldOut?: Pool,
): Promise<LearnerInput> {
  if (context.learnerKind === 'language') {
    return { learnerKind: 'language', input: await prepareLanguageLearner(context, heldOut) };
  }
  return {
    learnerKind: 'classifier',
    examples: await workingExamples(context),
    heldOut: heldOut && (await heldOutOf(context, heldOut)),
    seed: context.seed,
    distillation: context.distillation,
  };
}

/** Its first weights depend on the seed or the teacher alone, so that all methods start alike. */
export function learnerOf(learnerInput: LearnerInput, context: TaskContext): JudgedLearner {
  if (learnerInput.learnerKind === 'language') {
    const learner = languageLearner(learnerInput.input, context);
    return { learner, judge: () => learner.judge() };
  }
  const { examples, heldOut, seed, distillation } = learnerInput;
  const learner = distillation
    ? new Student(examples, context, distillation)
    : new ProxyLearner(examples, context, new Random(seedFor(seed, 'learner')));
  const judge = async (): Promise<number> => {
    if (!heldOut) throw new Error('There are no held-out rows to judge on.');
    return accuracyOf(learner instanceof Student ? learner : learner.network, heldOut, context);
  };
  return { learner, judge };
}
