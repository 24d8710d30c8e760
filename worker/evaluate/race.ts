import { InputError, UsageError } from '../../protocol/errors.ts';
import type { ParameterValues } from '../../protocol/parameters.ts';
import { FIXED_RANDOM, FULL_TRAINING } from '../../protocol/schedule.ts';
import type { RaceTrial, Race, RaceRequest } from '../../protocol/schedule.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { Job } from '../compute/job.ts';
import { groundsOf, type Desk } from '../methods/desk.ts';
import { checkSchedule } from '../methods/schedule/make-schedule.ts';
import { fullSteps, planOf } from '../methods/schedule/plan.ts';
import { preparePupil } from '../methods/schedule/pupil.ts';
import { scheduleUnavailability, subjectOf } from '../methods/schedule/registry.ts';
import type { Plan, ScheduleMethod, Subject } from '../methods/schedule/schedule-method.ts';
import { sparedSeconds } from '../signals/signal.ts';
import { groupsOf } from './groups.ts';
import { splitForEvaluation, type HoldOutSplit } from './hold-out.ts';
import { findRunner, runRaceTrial, type Runner } from './race-trial.ts';

interface Entrant<Method = Runner> {
  method: Method;
  parameters: ParameterValues;
}

/** The schedules of a race, RS2 first, each checked before any work is done. Needs no dataset. */
export function checkRace(request: RaceRequest): Entrant<ScheduleMethod>[] {
  if (!Number.isInteger(request.seeds) || request.seeds < 1) {
    throw new UsageError(`The number of seeds is a whole number from 1, not ${request.seeds}.`);
  }
  return [...new Set(['rs2', ...request.methods])]
    .filter((id) => id !== FULL_TRAINING && id !== FIXED_RANDOM)
    .map((id) => checkSchedule({ ...request, method: id, parameters: request.parameters?.[id] }));
}

function requireSubject({ edited, services }: Desk, methods: ScheduleMethod[]): Subject {
  const { name } = edited.dataset.sources;
  const subject = subjectOf(methods, edited.training);
  for (const method of methods) {
    const reason = scheduleUnavailability(method, edited.training, services.corpus);
    if (reason) throw new InputError(`${name}: ${method.title} cannot run. ${reason}`);
    if (subject === 'language' && method.needs.includes('labels')) {
      throw new UsageError(
        `${method.title} trains a classifier, and cannot race a schedule for a language model.`,
      );
    }
  }
  if (subject === 'classifier' || services.corpus) return subject;
  throw new InputError(
    `${name}: a race trains a model, which needs two classes or text, and the dataset has neither.`,
  );
}

function basisOf(
  subject: Subject,
  holdOutSplit: HoldOutSplit,
  plan: Plan,
  exceptions: string[],
): string {
  const model = subject === 'classifier' ? 'A small network' : 'The built-in language model';
  const judged = counted(
    holdOutSplit.heldOut.size,
    holdOutSplit.usesTestSplit ? 'test row' : 'held-out row',
  );
  const others = [`full training takes ${formatCount(fullSteps(plan))}`, ...exceptions];
  return `${model}, trained from scratch on ${counted(plan.size, 'row')} and judged on ${judged}. Each run takes ${counted(plan.steps, 'gradient step')} of up to ${counted(plan.batchSize, 'row')}; ${others.join(', and ')}. The forward passes and the other models that a method needs count in its time, not in its steps.`;
}

/**
 * Trains one learner by each schedule, from the same weights, with the same optimiser and decay.
 * Laps run one at a time, since they are timed, and every method has one before any has a second.
 * `only` leaves out the other entrants, for a caller that has their laps already.
 */
export async function race(
  desk: Desk,
  request: RaceRequest,
  job: Job,
  tell: (lap: RaceTrial) => void = () => {},
  only?: string[],
): Promise<Race> {
  const [{ edited, services }, firstSeed] = [desk, request.seed ?? 0];
  const schedules = checkRace(request);
  const subject = requireSubject(
    desk,
    schedules.map(({ method }) => method),
  );
  const { corpus } = services;
  const holdOutSplit = await splitForEvaluation(
    groundsOf(edited),
    // Answers to one question stay on one side.
    subject === 'language' && corpus ? (row) => corpus.groupOf(row) : groupsOf(edited.dataset),
    firstSeed,
    job,
  );
  const [pool, asked] = [holdOutSplit.training, planOf(request, holdOutSplit.training.size)];
  const baseline = (id: string): Entrant => ({ method: findRunner(id), parameters: {} });
  const entrants = [baseline(FIXED_RANDOM), ...schedules, baseline(FULL_TRAINING)]
    .filter(({ method }) => only?.includes(method.id) ?? true)
    .map((entrant) => ({
      ...entrant,
      plan: entrant.method.replan?.(asked, entrant.parameters) ?? asked,
    }));

  // The steps' own progress would only flicker under the race's.
  const quiet = new Job(undefined, job.flag);
  const laps: RaceTrial[] = [];
  const progress = (fraction: number): void =>
    job.progress('Racing', (laps.length + fraction) / (request.seeds * entrants.length));
  for (let seed = firstSeed; seed < firstSeed + request.seeds; seed++) {
    progress(0);
    const { dataset } = edited.original;
    const context = { ...services, pool, seed, job: quiet, subject, dataset };
    const pupil = await preparePupil(context, holdOutSplit.heldOut);
    for (const { method, parameters, plan } of entrants) {
      progress(0);
      const [spared, started] = [new Map<string, number>(), performance.now()];
      const prepared = await method.prepare({ ...context, spared }, parameters);
      const preparing = (performance.now() - started) / 1000 + sparedSeconds(spared);
      const config = { method: method.id, plan, prepared, parameters, seed, pupil };
      const run = await services.compute.run(runRaceTrial, config, quiet, (fraction) => {
        if (!job.cancelled) progress(fraction);
      });
      const lap = {
        method: method.id,
        title: method.title,
        seed,
        points: run.points.map((point) => ({ ...point, seconds: preparing + point.seconds })),
        selectionSeconds: preparing + run.selectionSeconds,
        distinctRows: run.distinctRows,
      };
      laps.push(lap);
      tell(lap);
    }
  }

  const exceptions = entrants
    .filter(({ method, plan }) => method.id !== FULL_TRAINING && plan.steps !== asked.steps)
    .map(({ method, plan }) => `${method.title} ${formatCount(plan.steps)} smaller ones`);
  const measure = subject === 'classifier' ? 'accuracy' : 'perplexity';
  return { measure, laps, basis: basisOf(subject, holdOutSplit, asked, exceptions) };
}
