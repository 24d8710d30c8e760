/** What an experiment's trials add up to, also while they come in. */
import { ALL_ROWS, OWN_SIZE } from './experiment.ts';
import type { CurvePoint, Experiment, Setting, Trial } from './experiment.ts';
import { experimentKinds } from './kinds.ts';
import { measureOf, type Measure } from './measures.ts';
import { estimateOf, leadOver, type Estimate, type Lead } from './verdict.ts';

/** One method at one budget, over its seeds. Plain numbers are means. */
export interface Standing {
  method: string;
  title: string;
  /** For a recipe with steps switched off, which is ranked against nothing but that recipe. */
  off?: number[];
  budget: string;
  rows: number;
  seconds: number;
  /** Those that gave a result, and those with which the trainer failed. */
  seeds: number;
  failed: number;
  /** A measure that no trial has is left out. */
  values: Partial<Record<Measure, Estimate>>;
  /** For a whole recipe: the same for random subsets of its size, from the uncleaned rows. */
  random?: Standing['values'];
  curve: { x: number; seconds: number; value: Estimate }[];
  trials: Trial[];
  kept: Int32Array | undefined;
}

const mean = (values: number[]): number => estimateOf(values).mean;

/** The seeds with which every method has run at every budget. */
export function finishedSeeds({
  setting,
  trials,
}: {
  setting: Setting;
  trials: Omit<Trial, 'kept'>[];
}): number[] {
  const seeds = [...new Set(trials.map(({ seed }) => seed))].sort((a, b) => a - b);
  const counts = seeds.map((seed) => trials.filter((trial) => trial.seed === seed).length);
  // Training on all the rows comes last in a seed.
  const seen = trials.some(({ method }) => method === ALL_ROWS) ? Math.max(...counts) : Infinity;
  return seeds.filter((_, at) => counts[at] >= (setting.trialsPerSeed ?? seen));
}

/** Seeds may be judged at different steps, so points are matched by their share of the run. */
function meanCurve(curves: CurvePoint[][]): Standing['curve'] {
  const length = Math.min(...curves.map((curve) => curve.length));
  return Array.from({ length }, (_, at) => {
    const share = length > 1 ? at / (length - 1) : 1;
    const matched = curves.map((curve) => curve[Math.round(share * (curve.length - 1))]);
    return {
      x: mean(matched.map(({ x }) => x)),
      seconds: mean(matched.map(({ seconds }) => seconds)),
      value: estimateOf(matched.map(({ value }) => value)),
    };
  });
}

/**
 * By method in the order run, then by size. Only finished seeds count, so that all methods are
 * measured alike. Until there is one, the first seed's trials stand in.
 */
export function standingsOf(experiment: Experiment): Standing[] {
  const [{ setting, trials: all }, finished] = [experiment, finishedSeeds(experiment)];
  const seeds = finished.length > 0 ? finished : [setting.request.seed ?? 0];
  return setting.methods.flatMap(({ id: method, title, off }) => {
    const own = all.filter((trial) => trial.method === method && seeds.includes(trial.seed));
    const standings = [...new Set(own.map(({ budget }) => budget))].map((budget): Standing => {
      const trials = own.filter((trial) => trial.budget === budget);
      const estimates = (field: 'values' | 'random'): Standing['values'] =>
        Object.fromEntries(
          setting.measures.flatMap((measure) => {
            const figures = trials.flatMap((trial) => trial[field]?.[measure] ?? []);
            return figures.length > 0 ? [[measure, estimateOf(figures)]] : [];
          }),
        );
      const failed = trials.filter(({ training }) => training?.failure).length;
      return {
        method,
        title,
        off,
        budget,
        rows: Math.round(mean(trials.map(({ rows }) => rows))),
        seconds: mean(trials.map(({ seconds }) => seconds)),
        seeds: trials.length - failed,
        failed,
        values: estimates('values'),
        ...(trials[0].random && { random: estimates('random') }),
        curve: meanCurve(trials.map(({ curve = [] }) => curve)),
        trials,
        kept: trials.find(({ kept }) => kept)?.kept,
      };
    });
    return standings.sort((a, b) => a.rows - b.rows);
  });
}

export function meanOf(standing: Standing, measure: Measure): number {
  return standing.values[measure]?.mean ?? NaN;
}

export interface Placing extends Standing {
  /** Whether no method clearly beats it, or any that is ranked above it. With one seed, none leads. */
  leads: boolean;
  /** By baseline. Null for the baseline itself, and for `ALL_ROWS`, which has no budget. */
  against: Record<string, Lead | null>;
}

/**
 * The methods and whole recipes at one budget, best first, and then `ALL_ROWS`. A share is of the
 * rows that a recipe's steps leave, so a recipe is held against random subsets of its own size.
 */
export function rankingAt(
  standings: Standing[],
  budget: string,
  measure: Measure,
  setting: Setting,
): Placing[] {
  const sign = measureOf(measure, setting).higherIsBetter ? -1 : 1;
  const rankOf = (each: Standing): number =>
    each.values[measure] ? sign * meanOf(each, measure) : Number.MAX_VALUE;
  const ranked = standings
    .filter((each) => each.budget === budget && each.method !== ALL_ROWS && !each.off)
    .sort((a, b) => rankOf(a) - rankOf(b));
  const over = (own: Standing, other: Standing | undefined): Lead | null =>
    other && other !== own && ranked.includes(own)
      ? leadOver(own.trials, other.trials, measure, setting)
      : null;
  const firstBeaten = ranked.findIndex(
    (each) =>
      (each.values[measure]?.stderr ?? null) === null ||
      ranked.some((other) => over(other, each)?.verdict === 'beats'),
  );
  const leaders = firstBeaten < 0 ? ranked.length : firstBeaten;
  const baselines = Object.keys(experimentKinds[setting.kind].baselines).map(
    (id) => [id, ranked.find(({ method }) => method === id)] as const,
  );
  const whole = standings.filter(({ method }) => method === ALL_ROWS);
  const overMatched = ({ trials }: Standing): Lead | null => {
    const matched = trials.map((trial) => ({ ...trial, values: trial.random ?? {} }));
    return leadOver(trials, matched, measure, setting);
  };
  return [...ranked, ...whole].map((each, place) => ({
    ...each,
    leads: place < leaders,
    against: each.random
      ? { random: overMatched(each) }
      : Object.fromEntries(baselines.map(([id, other]) => [id, over(each, other)])),
  }));
}

/** The budgets that have a result, smallest first, with the methods' own sizes last. */
export function budgetsOf(standings: Standing[]): string[] {
  const sizeOf = ({ budget, rows }: Standing): number =>
    budget === OWN_SIZE ? Number.MAX_VALUE : rows;
  const subsets = standings.filter(({ method }) => method !== ALL_ROWS);
  return [...new Set(subsets.sort((a, b) => sizeOf(a) - sizeOf(b)).map(({ budget }) => budget))];
}

/**
 * The fewest rows that come within `points` of all the rows; of equals, the better. For a measure
 * that may be in any unit, a point is a hundredth of the figure for all the rows.
 */
export function smallestWithin(
  standings: Standing[],
  points: number,
  measure: Measure,
  setting: Pick<Setting, 'trainer'> = {},
): Standing | undefined {
  const all = standings.find(({ method }) => method === ALL_ROWS);
  if (!all) return undefined;
  const { higherIsBetter, point } = measureOf(measure, setting);
  const sign = higherIsBetter ? 1 : -1;
  const allowed = point ? points * point : (points / 100) * Math.abs(meanOf(all, measure));
  const shortfall = (each: Standing): number =>
    sign * (meanOf(all, measure) - meanOf(each, measure));
  return standings
    .filter((each) => each !== all && !each.off && shortfall(each) <= allowed)
    .sort((a, b) => a.rows - b.rows || shortfall(a) - shortfall(b))[0];
}

/** The share of the smaller of two ascending sets of rows that the other has too. */
export function overlapOf(a: Int32Array, b: Int32Array): number {
  let shared = 0;
  for (let at = 0, other = 0; at < a.length; at++) {
    while (other < b.length && b[other] < a[at]) other++;
    if (b[other] === a[at]) shared++;
  }
  return shared / (Math.min(a.length, b.length) || 1);
}

/** The measure to hold a subset to. The share of wrong labels says nothing of its quality. */
export function qualityMeasure(shown: Measure, setting: Setting): Measure {
  return shown === 'corrupted' ? setting.measures[0] : shown;
}
