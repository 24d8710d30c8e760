import { InputError } from '../../../protocol/errors.ts';
import { resolveParameters, type ParameterValues } from '../../../protocol/parameters.ts';
import type { Round, Schedule, ScheduleRequest } from '../../../protocol/schedule.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { Edited } from '../../features/edited.ts';
import { bySourceRow, labelledPool } from '../../features/pool.ts';
import { Memo } from '../../signals/memo.ts';
import type { Desk } from '../desk.ts';
import { stampOfFiles } from '../run.ts';
import { checkExtent, planOf, rateAt } from './plan.ts';
import { learnerOf, preparePupil, type Pupil } from './pupil.ts';
import { findScheduleMethod, scheduleUnavailability, subjectOf } from './registry.ts';
import type { Plan, ScheduleMethod } from './schedule-method.ts';
import { train, type Lessons, type Training } from './trainer.ts';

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

export function lessonRandom(seed: number): Random {
  return new Random(seedFor(seed, 'lessons'));
}

async function record(lessons: Lessons, room: Parameters<typeof train>[1]): Promise<Recording> {
  const rounds: Round[] = [];
  const training = await train(lessons, room, {
    // Copies, since a method may reuse its arrays.
    onLesson: ({ rows, weights }, firstStep) =>
      rounds.push({ firstStep, rows: rows.slice(), ...(weights && { weights: weights.slice() }) }),
  });
  return { ...training, rounds };
}

const recordSchedule = defineTask(
  import.meta.url,
  'record-schedule',
  (
    { method, plan, prepared, parameters, seed, pupil }: ScheduleConfig & { pupil: Pupil },
    context,
  ) => {
    const { learner } = learnerOf(pupil, context);
    const classroom = { ...context, plan, learner, random: lessonRandom(seed) };
    return record(findScheduleMethod(method).lessons(classroom, prepared, parameters), classroom);
  },
);

/** The request's method, and its parameters with the defaults filled in. Needs no dataset. */
export function checkSchedule(request: ScheduleRequest): {
  method: ScheduleMethod;
  parameters: ParameterValues;
} {
  checkExtent(request);
  const method = findScheduleMethod(request.method);
  return { method, parameters: resolveParameters(method.parameters, request.parameters ?? {}) };
}

async function makeAnew(desk: Desk, request: ScheduleRequest, job: Job): Promise<Schedule> {
  const { method, parameters } = checkSchedule(request);
  const [{ training: all, original }, { services }] = [desk.edited, desk];
  const { name, rowCount } = original.dataset.sources;
  const reason = scheduleUnavailability(method, all, services.corpus);
  if (reason) throw new InputError(`${name}: ${method.title} cannot run. ${reason}`);

  const [subject, seed] = [subjectOf([method], all), request.seed ?? 0];
  const pool = subject === 'classifier' && !method.blindLessons ? labelledPool(all) : all;
  const asked = planOf(request, pool.size);
  if (asked.epochs * asked.rowsPerEpoch > MOST_VISITS) {
    throw new InputError(
      `${name}: a schedule holds at most ${formatCount(MOST_VISITS)} visits to rows. Use fewer epochs or a smaller budget.`,
    );
  }
  const plan = method.replan?.(asked, parameters) ?? asked;
  const context = { ...services, pool, seed, job, subject, dataset: original.dataset };
  const prepared = await method.prepare(context, parameters);
  const blind = method.blindLessons?.({ plan, random: lessonRandom(seed) }, prepared, parameters);
  const trained = async (): Promise<Recording> => {
    const pupil = await preparePupil(context);
    const config = { method: method.id, plan, prepared, parameters, seed, pupil };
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
    ...evidence,
    warnings: evidence.warnings ?? [],
  };
}

/** The latest are remembered, so that an export trains nothing. Callers must not change one. */
export async function makeSchedule(
  desk: Desk,
  request: ScheduleRequest,
  job: Job,
): Promise<Schedule> {
  const { method, parameters } = checkSchedule(request);
  const stamps = stampOfFiles(method, parameters);
  const key = [method.id, checkExtent(request), parameters, stamps, request.seed ?? 0];
  const memo = latest.get(desk.edited) ?? new Memo<Schedule>(REMEMBERED);
  latest.set(desk.edited, memo);
  return memo.get(JSON.stringify(key), job, () => makeAnew(desk, request, job));
}
