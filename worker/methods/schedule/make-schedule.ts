import { InputError } from '../../../protocol/errors.ts';
import { budgetWarnings, spendingOf } from '../../../protocol/methods/intended-budgets.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { PROXY_SOURCE } from '../../../protocol/methods/dynamics.ts';
import type { Round, Schedule, ScheduleRequest } from '../../../protocol/schedule/schedule.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { Memo } from '../../compute/memo.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { Edited } from '../../features/edited.ts';
import { bySourceRow, labelledPool } from '../../features/pool.ts';
import { requireNeeds } from '../needs.ts';
import { findMethod, configure, type Configured } from '../registry.ts';
import { requireRoomIn } from '../room.ts';
import { stampOfFiles } from '../run.ts';
import type { Workspace } from '../workspace.ts';
import { learnerOf, prepareLearner, type LearnerInput } from './learner-input.ts';
import { checkExtent, planOf, rateAt } from './plan.ts';
import { learnerKindOf, type Plan } from './schedule-method.ts';
import { teacherOf } from './teacher.ts';
import { train, type Sampler, type Training } from './trainer.ts';

/** A schedule is held whole, at four bytes a visit and as much again for weights. */
const MOST_VISITS = 200_000_000;
const REMEMBERED = 4;

const latest = new WeakMap<Edited, Memo<Schedule>>();

/** One run of a method, as a thread is given it. */
export interface ScheduleConfig {
  method: string;
  plan: Plan;
  prepared: unknown;
  parameters: ParameterValues;
  seed: number;
}

/** Its rounds hold pool rows. */
type Recording = Training & { rounds: Round[] };

export function samplerRandom(seed: number): Random {
  // The word is hashed into the seed: another would change every schedule.
  return new Random(seedFor(seed, 'lessons'));
}

async function record(sampler: Sampler, room: Parameters<typeof train>[1]): Promise<Recording> {
  const rounds: Round[] = [];
  const training = await train(sampler, room, {
    // Copies, since a method may reuse its arrays.
    onRound: ({ rows, weights }, firstStep) =>
      rounds.push({ firstStep, rows: rows.slice(), ...(weights && { weights: weights.slice() }) }),
  });
  return { ...training, rounds };
}

const recordSchedule = defineTask(
  import.meta.url,
  'record-schedule',
  (
    {
      method,
      plan,
      prepared,
      parameters,
      seed,
      learnerInput,
    }: ScheduleConfig & { learnerInput: LearnerInput },
    context,
  ) => {
    const { learner } = learnerOf(learnerInput, context);
    const sampling = { ...context, plan, learner, random: samplerRandom(seed) };
    const sampler = findMethod('schedule', method).sampler(sampling, prepared, parameters);
    return record(sampler, sampling);
  },
);

/** The request's method, and its parameters with the defaults filled in. Needs no dataset. */
export function checkSchedule(request: ScheduleRequest): Configured<'schedule'> {
  checkExtent(request);
  return configure('schedule', request);
}

async function makeAnew(
  workspace: Workspace,
  request: ScheduleRequest,
  job: Job,
): Promise<Schedule> {
  const { method, parameters } = checkSchedule(request);
  const [{ training: all, original }, { services }] = [workspace.edited, workspace];
  const { name, rowCount } = original.dataset.sources;
  requireRoomIn(workspace, method);
  requireNeeds({ method, parameters }, all, services);

  const [learnerKind, seed] = [learnerKindOf([method], all), request.seed ?? 0];
  const pool = learnerKind === 'classifier' && !method.fixedSampler ? labelledPool(all) : all;
  const asked = planOf(request, pool.size);
  if (asked.epochs * asked.rowsPerEpoch > MOST_VISITS) {
    throw new InputError(
      `${name}: a schedule holds at most ${formatCount(MOST_VISITS)} visits to rows. Use fewer epochs or a smaller budget.`,
    );
  }
  const plan = method.replan?.(asked, parameters) ?? asked;
  const context = { ...services, pool, seed, job, learnerKind };
  const prepared = await method.prepare(context, parameters);
  const blind = method.fixedSampler?.({ plan, random: samplerRandom(seed) }, prepared, parameters);
  const trained = async (): Promise<Recording> => {
    const student = method.student?.(parameters);
    const distillation = student?.isFollowed
      ? { teacher: await teacherOf(context), bits: student.bits }
      : undefined;
    const learnerInput = await prepareLearner({ ...context, distillation });
    const config = { method: method.id, plan, prepared, parameters, seed, learnerInput };
    return (await services.compute.map(recordSchedule, [config], job, 'Scheduling'))[0];
  };
  const { rounds, visits, steps, evidence } = await (blind
    ? record(blind, { plan, job })
    : trained());

  for (const { rows } of rounds) rows.forEach((row, at) => (rows[at] = pool.sourceRows[row]));
  return {
    method: method.id,
    unit: method.unit,
    batchSize: plan.batchSize,
    rounds,
    learningRates: new Float32Array(steps).map((_, step) => rateAt(step, plan.steps)),
    visits: bySourceRow(pool, visits, rowCount),
    ...(!blind && { signalSource: PROXY_SOURCE }),
    ...evidence,
    warnings: [
      ...budgetWarnings(method, spendingOf(request.budget, pool.size)),
      ...(evidence.warnings ?? []),
    ],
  };
}

/** The latest are remembered, so that an export trains nothing. Callers must not change one. */
export async function makeSchedule(
  workspace: Workspace,
  request: ScheduleRequest,
  job: Job,
): Promise<Schedule> {
  const { method, parameters } = checkSchedule(request);
  const stamps = stampOfFiles(method, parameters);
  const key = [method.id, checkExtent(request), parameters, stamps, request.seed ?? 0];
  const memo = latest.get(workspace.edited) ?? new Memo<Schedule>(REMEMBERED);
  latest.set(workspace.edited, memo);
  return memo.get(JSON.stringify(key), job, () => makeAnew(workspace, request, job));
}
