/** The one loop behind every experiment. */
import { isDeepStrictEqual } from 'node:util';
import { UsageError } from '../../protocol/errors.ts';
import type { Experiment, Setting, Trial } from '../../protocol/experiment/experiment.ts';
import type { ExperimentKind } from '../../protocol/experiment/requests.ts';
import { Job } from '../compute/job.ts';
import type { Compressed } from './compression/dense-network.ts';

/** One method with one seed. It is plain data: with the request and the edits, it says all. */
export interface TrialSpec {
  method: string;
  seed: number;
  budgets: string[];
}

/** Measures what was chosen at one budget. It is not timed, so several run at once. */
export type Judging = () => Promise<Omit<Trial, 'method' | 'seed'>>;

/** What a kind of experiment makes of a request. */
export interface ExperimentPlan<Kind extends ExperimentKind = ExperimentKind> {
  /** It is read again after each trial, since a trainer's metrics are known only as they come. */
  readonly setting: Setting<Kind>;
  /** What the status bar says meanwhile. */
  stage: string;
  budgetsOf(method: string): string[];
  /** The timed part of a trial, which overlaps nothing. `progress` takes a share of it. */
  choose(spec: TrialSpec, job: Job, progress: (fraction: number) => void): Promise<Judging[]>;
  /**
   * For a judge that is slow and does not use our threads: how many trials to choose before they
   * are judged. Progress is then counted in trials.
   */
  batch?: number;
  /** Once the trials have run. It throws if they came to nothing. */
  finish?(): void;
  /** It may grow while the trials run. */
  warnings?: Iterable<string>;
  /** Once the trials have run: the network that the request names, made with the first seed. */
  network?(): Promise<Compressed>;
}

/** For the counts of a request that no schema has checked. */
export function requireCounts(counts: Record<string, number>): void {
  for (const [name, count] of Object.entries(counts)) {
    if (!Number.isInteger(count) || count < 1)
      throw new UsageError(`${name} takes a whole number from 1, not ${count}.`);
  }
}

/** One seed of every method comes before the second of any, so the picture is whole early. */
export function trialsOf({ setting, budgetsOf }: ExperimentPlan): TrialSpec[] {
  const { seeds, seed: first = 0 } = setting.request;
  return Array.from({ length: seeds }, (_, at) => first + at)
    .flatMap((seed) =>
      setting.methods.map(({ id }) => ({ method: id, seed, budgets: budgetsOf(id) })),
    )
    .filter(({ budgets }) => budgets.length > 0);
}

/** Runs a plan's trials on this machine. `tell` hears the experiment with each trial, and without one whenever its setting is new. */
export async function runPlan<Kind extends ExperimentKind>(
  plan: ExperimentPlan<Kind>,
  threads: number,
  job: Job,
  tell: (experiment: Experiment<Kind>, trial?: Trial) => void = () => {},
): Promise<Experiment<Kind>> {
  const specs = trialsOf(plan);
  const trialsPerSeed = plan.setting.methods.flatMap(({ id }) => plan.budgetsOf(id)).length;
  const settingNow = (): Setting<Kind> => ({ ...plan.setting, trialsPerSeed });
  const experiment: Experiment<Kind> = { setting: settingNow(), trials: [] };
  const [{ batch }, total] = [plan, trialsPerSeed * plan.setting.request.seeds];
  tell(experiment);
  // The steps' own progress would only flicker under the experiment's.
  const quiet = new Job(undefined, job.flag);
  const waiting: (() => Promise<void>)[] = [];
  for (const [done, spec] of specs.entries()) {
    const progress = (fraction: number): void => {
      const share = batch ? experiment.trials.length / total : (done + fraction) / specs.length;
      if (!job.cancelled) job.progress(plan.stage, share);
    };
    job.throwIfCancelled();
    progress(0);
    for (const judge of await plan.choose(spec, quiet, progress)) {
      waiting.push(async () => {
        const trial = { method: spec.method, seed: spec.seed, ...(await judge()) };
        const setting = settingNow();
        if (!isDeepStrictEqual(setting, experiment.setting))
          tell(Object.assign(experiment, { setting }));
        experiment.trials.push(trial);
        tell(experiment, trial);
        if (batch) progress(0);
      });
    }
    // Quick choices pile up until there is enough to judge to fill the threads, or the seed ends.
    const next = specs.at(done + 1);
    const goesOn = batch ? next !== undefined : next?.seed === spec.seed;
    if (goesOn && waiting.length < (batch ?? Math.max(2, threads))) continue;
    const running = waiting.splice(0).map((start) => start());
    // A cancelled call ends only once each of a trainer's processes has.
    if (batch) await Promise.allSettled(running);
    await Promise.all(running);
  }
  plan.finish?.();
  const turnOf = ({ method, seed }: Trial): number =>
    specs.findIndex((spec) => spec.method === method && spec.seed === seed);
  experiment.trials.sort((a, b) => turnOf(a) - turnOf(b));
  return Object.assign(experiment, { warnings: [...(plan.warnings ?? [])] });
}
