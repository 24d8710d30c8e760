import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';
import type { Random } from '../../compute/random.ts';
import type { TaskContext } from '../../compute/task.ts';
import type { Pool } from '../../features/pool.ts';
import { labelsVary } from '../../features/strata/label-groups.ts';
import type { BothLayers, LastLayer } from '../../models/proxy-learner.ts';
import type { Context } from '../../signals/signal.ts';
import { taskRefusal } from '../task-refusal.ts';

/** A model in training, classifier or language model. Rows are pool rows. */
export interface Learner {
  /** Each row's loss under the model as it is now. */
  losses(rows: Int32Array): Promise<Float32Array>;
  /** One gradient step at a share of the full rate. Gives each row's loss before the step. */
  step(rows: Int32Array, weights: Float32Array | undefined, rate: number): Promise<Float32Array>;
  /** Only a classifier has it. For a batch or so of rows. */
  lastLayer?(rows: Int32Array): Promise<LastLayer>;
  /** Likewise. */
  bothLayers?(rows: Int32Array): Promise<BothLayers>;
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
export interface RoundRows {
  rows: Int32Array;
  weights?: Float32Array;
}

/** What training on a round showed. */
export interface RoundLosses {
  /** In step with the round's rows: each one's unweighted loss as it was trained on. */
  losses: Float32Array;
  /** The mean loss of each of its batches. */
  batchLosses: number[];
}

export interface Evidence {
  explanation?: string;
  diagnostics: Diagnostic[];
  warnings?: string[];
}

export interface SamplerContext extends TaskContext {
  plan: Plan;
  learner: Learner;
  random: Random;
  /** In a race, where evidence is not shown and must cost no time. The rounds stay the same. */
  timed?: boolean;
}

export interface ScheduleContext extends Context {
  /** Which learner the rounds will be given. */
  learnerKind: LearnerKind;
}

export type LearnerKind = 'classifier' | 'language';

/** The classifier, which learns numbers and sets too, where the labels vary, unless a method cannot use it. */
export function learnerKindOf(methods: MethodInfo[], pool: Pool): LearnerKind {
  const needsText = methods.some(
    (method) => method.needs.includes('text') || taskRefusal(method, pool) !== null,
  );
  return labelsVary(pool.target) && !needsText ? 'classifier' : 'language';
}

/**
 * Chooses what to train on as training goes. `sampler` is the trainer's hook: it runs on a thread,
 * yields each round, is told its outcome, and returns its evidence once the plan is spent.
 */
export interface ScheduleMethod<
  Declared extends Declarations = Declarations,
  Prepared = unknown,
> extends MethodInfo<Declared> {
  kind: 'schedule';
  /** What one round is called. */
  unit: string;
  /** Signals that the rounds need. The result is structured-cloned to the thread. */
  prepare(context: ScheduleContext, parameters: ValuesOf<Declared>): Promise<Prepared>;
  sampler(
    context: SamplerContext,
    prepared: Prepared,
    parameters: ValuesOf<Declared>,
  ): AsyncGenerator<RoundRows, Evidence, RoundLosses>;
  /** For a method that never looks at a model: the same rounds, to be had without training. */
  fixedSampler?(
    context: Pick<SamplerContext, 'plan' | 'random'>,
    prepared: Prepared,
    parameters: ValuesOf<Declared>,
  ): Generator<RoundRows, Evidence, unknown>;
  /** For a method that `distils`. Unless it follows the student, its schedule is made without one. */
  student?(parameters: ValuesOf<Declared>): { bits: number; isFollowed: boolean };
  /** For a method that spends the plan's rows in another number of steps. */
  replan?(plan: Plan, parameters: ValuesOf<Declared>): Plan;
}

export function defineScheduleMethod<const Declared extends Declarations, Prepared>(
  method: Omit<ScheduleMethod<Declared, Prepared>, 'kind' | 'choosesSize'>,
): ScheduleMethod {
  const derived = { kind: 'schedule', choosesSize: false, followsTraining: !method.fixedSampler };
  return { ...method, ...derived } as unknown as ScheduleMethod;
}
