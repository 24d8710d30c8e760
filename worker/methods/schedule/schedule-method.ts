import type { Diagnostic } from '../../../protocol/diagnostics.ts';
import type { MethodInfo } from '../../../protocol/method.ts';
import type { Declarations, ValuesOf } from '../../../protocol/parameters.ts';
import type { Random } from '../../compute/random.ts';
import type { TaskContext } from '../../compute/task.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { LastLayer } from '../../models/proxy-learner.ts';
import type { Context } from '../../signals/signal.ts';

/** A model in training, classifier or language model. Rows are pool rows. */
export interface Learner {
  /** Each row's loss under the model as it is now. */
  losses(rows: Int32Array): Promise<Float32Array>;
  /** One gradient step at a share of the full rate. Gives each row's loss before the step. */
  step(rows: Int32Array, weights: Float32Array | undefined, rate: number): Promise<Float32Array>;
  /** Only a classifier has it. For a batch or so of rows. */
  lastLayer?(rows: Int32Array): Promise<LastLayer>;
}

/** The work that a schedule may spend. */
export interface Plan {
  size: number;
  rowsPerEpoch: number;
  epochs: number;
  batchSize: number;
  /** epochs × ceil(rowsPerEpoch / batchSize). */
  steps: number;
}

/** Pool rows to train on in this order, in batches. */
export interface Lesson {
  rows: Int32Array;
  weights?: Float32Array;
}

/** What training on a lesson showed. */
export interface LessonLosses {
  /** In step with the lesson's rows: each one's unweighted loss as it was trained on. */
  losses: Float32Array;
  /** The mean loss of each of its batches. */
  batchLosses: number[];
}

export interface Evidence {
  explanation?: string;
  diagnostics: Diagnostic[];
  warnings?: string[];
}

export interface Classroom extends TaskContext {
  plan: Plan;
  learner: Learner;
  random: Random;
  /** In a race, where evidence is not shown and must cost no time. The lessons stay the same. */
  timed?: boolean;
}

export interface ScheduleContext extends Context {
  /** As its files give it, to match a file of the curator's to its rows and classes. */
  dataset: Dataset;
  /** Which learner the lessons will be given. */
  subject: Subject;
}

export type Subject = 'classifier' | 'language';

/**
 * Chooses what to train on as training goes. `lessons` is the trainer's hook: it runs on a thread,
 * yields each lesson, is told its outcome, and returns its evidence once the plan is spent.
 */
export interface ScheduleMethod<
  Declared extends Declarations = Declarations,
  Prepared = unknown,
> extends MethodInfo<Declared> {
  kind: 'schedule';
  /** What one lesson is called. */
  unit: string;
  /** Signals that the lessons need. The result is structured-cloned to the thread. */
  prepare(context: ScheduleContext, parameters: ValuesOf<Declared>): Promise<Prepared>;
  lessons(
    classroom: Classroom,
    prepared: Prepared,
    parameters: ValuesOf<Declared>,
  ): AsyncGenerator<Lesson, Evidence, LessonLosses>;
  /** For a method that never looks at a model: the same lessons, to be had without training. */
  blindLessons?(
    classroom: Pick<Classroom, 'plan' | 'random'>,
    prepared: Prepared,
    parameters: ValuesOf<Declared>,
  ): Generator<Lesson, Evidence, unknown>;
  /** For a method that spends the plan's rows in another number of steps. */
  replan?(plan: Plan, parameters: ValuesOf<Declared>): Plan;
}

export function defineScheduleMethod<const Declared extends Declarations, Prepared>(
  method: Omit<ScheduleMethod<Declared, Prepared>, 'kind' | 'choosesSize'>,
): ScheduleMethod {
  return { ...method, kind: 'schedule', choosesSize: false } as unknown as ScheduleMethod;
}
