import { InputError, UsageError } from '../../protocol/errors.ts';
import { ALL_ROWS } from '../../protocol/experiment/experiment.ts';
import type { RaceRequest } from '../../protocol/experiment/requests.ts';
import { formatBudget } from '../../protocol/methods/budget.ts';
import { budgetWarnings, spendingOf } from '../../protocol/methods/intended-budgets.ts';
import { FIXED_RANDOM } from '../../protocol/schedule/schedule.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { requireClasses } from '../dataset/require-classes.ts';
import { requireNeeds } from '../methods/needs.ts';
import type { Configured } from '../methods/registry.ts';
import { requireRoomIn } from '../methods/room.ts';
import { prepareLearner } from '../methods/schedule/learner-input.ts';
import { checkSchedule } from '../methods/schedule/make-schedule.ts';
import { fullSteps, planOf } from '../methods/schedule/plan.ts';
import { learnerKindOf } from '../methods/schedule/schedule-method.ts';
import type { LearnerKind, Plan, ScheduleMethod } from '../methods/schedule/schedule-method.ts';
import type { Workspace } from '../methods/workspace.ts';
import { sparedSeconds } from '../signals/signal.ts';
import { factsOf, splitForEvaluation, type HoldOutSplit } from './hold-out.ts';
import { describeDistillation, prepareDistillation, type StudentFacts } from './race-student.ts';
import { findRunner, runRaceTrial } from './race-trial.ts';
import { requireCounts, type ExperimentPlan } from './runner.ts';

/** The schedules of a race, RS2 first, each checked before any work is done. Needs no dataset. */
export function checkRace(request: RaceRequest): Configured<'schedule'>[] {
  requireCounts({ seeds: request.seeds });
  return [...new Set(['rs2', ...request.methods])]
    .filter((id) => id !== ALL_ROWS && id !== FIXED_RANDOM)
    .map((id) => checkSchedule({ ...request, method: id, parameters: request.parameters?.[id] }));
}

function requireLearnerKind(
  { edited, services }: Workspace,
  methods: ScheduleMethod[],
): LearnerKind {
  const { name } = edited.dataset.sources;
  const learnerKind = learnerKindOf(methods, edited.training);
  if (learnerKind === 'classifier')
    requireClasses(edited.dataset, 'a race is judged by accuracy, which');
  for (const method of methods) {
    requireNeeds({ method, parameters: {} }, edited.training, services);
    if (learnerKind === 'language' && method.needs.includes('labels')) {
      throw new UsageError(
        `${method.title} trains a classifier, and cannot race a schedule for a language model.`,
      );
    }
  }
  if (learnerKind === 'classifier' || services.corpus) return learnerKind;
  throw new InputError(
    `${name}: a race trains a model, which needs two classes or text, and the dataset has neither.`,
  );
}

function describeTraining(kind: LearnerKind, student?: StudentFacts): string {
  if (student) return describeDistillation(student);
  return `${kind === 'classifier' ? 'A small network' : 'The built-in language model'} was trained from scratch`;
}

function basisOf(training: string, split: HoldOutSplit, plan: Plan, exceptions: string[]): string {
  const judged = counted(split.heldOut.size, split.usesTestSplit ? 'test row' : 'held-out row');
  const others = [`full training takes ${formatCount(fullSteps(plan))}`, ...exceptions];
  return `${training} for ${counted(plan.epochs, 'epoch')}, each of ${formatCount(plan.rowsPerEpoch)} of ${counted(plan.size, 'row')}, and judged on ${judged}. Each run takes ${counted(plan.steps, 'gradient step')} of up to ${counted(plan.batchSize, 'row')}; ${others.join(', and ')}. The forward passes and the other models that a method needs count in its time, not in its steps.`;
}

/**
 * Trains one learner by each schedule, from the same weights, with the same optimiser and decay.
 * Where one schedule is for distilling, the learner of all is its low-bit student.
 */
export async function planRace(
  workspace: Workspace,
  request: RaceRequest,
  planning: Job,
): Promise<ExperimentPlan<'race'>> {
  requireRoomIn(workspace, { title: 'the race' });
  const [{ edited, services }, schedules] = [workspace, checkRace(request)];
  const learnerKind = requireLearnerKind(
    workspace,
    schedules.map(({ method }) => method),
  );
  const { corpus } = services;
  // Answers to one question stay on one side.
  const questions =
    learnerKind === 'language' && corpus ? (row: number) => corpus.groupOf(row) : undefined;
  const split = splitForEvaluation(edited, request.seed ?? 0, questions);
  const [pool, asked] = [split.training, planOf(request, split.training.size)];
  const [first, last] = [FIXED_RANDOM, ALL_ROWS].map((id) => ({
    method: findRunner(id),
    parameters: {},
  }));
  const entrants = [first, ...schedules, last].map(({ method, parameters }) => {
    return { method, parameters, plan: method.replan?.(asked, parameters) ?? asked };
  });
  const exceptions = entrants
    .filter(({ method, plan }) => method.id !== ALL_ROWS && plan.steps !== asked.steps)
    .map(({ method, plan }) => `${method.title} ${formatCount(plan.steps)} smaller ones`);
  const measure = learnerKind === 'classifier' ? 'accuracy' : 'perplexity';
  const [wanted] = schedules.flatMap(
    ({ method, parameters }) => method.student?.(parameters) ?? [],
  );
  const teaching = { ...services, pool, seed: request.seed ?? 0, job: planning };
  const { distillation, student } = wanted
    ? await prepareDistillation(teaching, split.heldOut, wanted.bits)
    : {};

  return {
    stage: 'Training on each schedule',
    setting: {
      ...factsOf(edited, split),
      kind: 'race',
      request,
      methods: entrants.map(({ method: { id, title } }) => ({ id, title })),
      measures: [measure],
      ...(student && { student }),
      basis: basisOf(describeTraining(learnerKind, student), split, asked, exceptions),
    },
    warnings: schedules.flatMap(({ method }) =>
      budgetWarnings(method, spendingOf(request.budget, pool.size)),
    ),
    budgetsOf: () => [formatBudget(request.budget)],
    // Training is timed too, so nothing is left to judge afterwards.
    async choose({ method: id, seed, budgets: [budget] }, job, progress) {
      const [{ method, parameters, plan }] = entrants.filter((each) => each.method.id === id);
      const context = { ...services, pool, seed, job, learnerKind };
      const learnerInput = await prepareLearner({ ...context, distillation }, split.heldOut);
      const [spared, started] = [new Map<string, number>(), performance.now()];
      const prepared = await method.prepare({ ...context, spared }, parameters);
      const preparing = (performance.now() - started) / 1000 + sparedSeconds(spared);
      const config = { method: id, plan, prepared, parameters, seed, learnerInput };
      const run = await services.compute.run(runRaceTrial, config, job, progress);
      const curve = run.curve.map((point) => ({ ...point, seconds: preparing + point.seconds }));
      const values = { [measure]: curve[curve.length - 1].value };
      return [async () => ({ ...run, budget, seconds: preparing + run.seconds, values, curve })];
    },
  };
}
