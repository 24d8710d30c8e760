/** What a comparison's trials add up to. The window, the command line and the report all use it. */
import { ALL_ROWS, measures, OWN_SIZE } from './comparison.ts';
import type { Comparison, ComparisonSetting, Measure, Trial } from './comparison.ts';
import { areWithinNoise, estimateOf, type Estimate } from './estimates.ts';
import { counted, quoted } from './words.ts';

export { estimateOf, formatEstimate, type Estimate } from './estimates.ts';

/** One method at one budget, over its seeds. */
export interface Standing {
  method: string;
  title: string;
  budget: string;
  rows: number;
  seconds: number;
  seeds: number;
  values: Partial<Record<Measure, Estimate>>;
  kept: Int32Array | undefined;
}

/** By method in the order run, then by size. */
export function standingsOf({ setting, trials }: Comparison): Standing[] {
  return setting.methods.flatMap(({ id, title }) => {
    const own = trials.filter(({ method }) => method === id);
    const standings = [...new Set(own.map(({ budget }) => budget))].map((budget): Standing => {
      const runs = own.filter((trial) => trial.budget === budget);
      const over = (valueOf: (trial: Trial) => number): Estimate => estimateOf(runs.map(valueOf));
      const values = setting.measures.map((measure) => [
        measure,
        over((trial) => trial.values[measure] ?? NaN),
      ]);
      const [rows, seconds] = [
        Math.round(over((trial) => trial.rows).mean),
        over((trial) => trial.seconds).mean,
      ];
      return {
        method: id,
        title,
        budget,
        rows,
        seconds,
        seeds: runs.length,
        values: Object.fromEntries(values),
        kept: runs[0].kept,
      };
    });
    return standings.sort((a, b) => a.rows - b.rows);
  });
}

export function meanOf(standing: Standing, measure: Measure): number {
  return standing.values[measure]?.mean ?? NaN;
}

/**
 * For a measure that is a share of held-out rows, how many rows' worth of evidence it rests on.
 * A mean over classes is as unsure as its small classes make it.
 */
function effectiveRows(
  measure: Measure,
  { heldOutRows, heldOutClasses = [heldOutRows] }: ComparisonSetting,
): number | undefined {
  const sizes = heldOutClasses.filter((rows) => rows > 0);
  const ofMean = sizes.length ** 2 / sizes.reduce((sum, rows) => sum + 1 / rows, 0);
  const rows: Partial<Record<Measure, number>> = {
    accuracy: heldOutRows,
    coverage: heldOutRows,
    balanced: ofMean,
    worstClass: ofMean / sizes.length,
    // Near Hanley and McNeil's variance, in "The meaning and use of the area under a receiver
    // operating characteristic (ROC) curve".
    auc: ofMean / 2,
  };
  return rows[measure];
}

/** How far `a` is ahead of `b`, and whether that could be noise. */
function leadOver(
  a: Standing,
  b: Standing,
  measure: Measure,
  setting: ComparisonSetting,
): { points: number; withinNoise: boolean } {
  const [own, other] = [a, b].map(({ values }) => values[measure] ?? { mean: NaN, stderr: null });
  return {
    points: (own.mean - other.mean) * (measures[measure].higherIsBetter ? 1 : -1),
    withinNoise: areWithinNoise(own, other, effectiveRows(measure, setting)),
  };
}

export interface Placing {
  standing: Standing;
  /** Whether it is the best, or within noise of it. */
  leads: boolean;
  /** Such as "beats random by 2.1"; empty for random itself and where it has no like. */
  verdict: string;
  losesToRandom: boolean;
}

/** The methods at one budget, best first. */
export function rankingAt(
  standings: Standing[],
  budget: string,
  measure: Measure,
  setting: ComparisonSetting,
): Placing[] {
  const sign = measures[measure].higherIsBetter ? -1 : 1;
  const ranked = standings
    .filter((each) => each.budget === budget && each.method !== ALL_ROWS)
    .sort((a, b) => sign * (meanOf(a, measure) - meanOf(b, measure)));
  const random = ranked.find(({ method }) => method === 'random');
  const lastLeader = ranked.findLastIndex(
    (each) => leadOver(ranked[0], each, measure, setting).withinNoise,
  );
  return ranked.map((standing, place) => {
    const leads = place <= lastLeader;
    if (!random || standing === random)
      return { standing, leads, verdict: '', losesToRandom: false };
    const { points, withinNoise } = leadOver(standing, random, measure, setting);
    const gap = `${points > 0 ? 'beats' : 'loses to'} random by ${Math.abs(points).toFixed(1)}`;
    return {
      standing,
      leads,
      verdict: withinNoise ? 'within noise of random' : gap,
      losesToRandom: !withinNoise && points < 0,
    };
  });
}

/** The budgets that have a result, smallest first, with the methods' own sizes last. */
export function budgetsOf(standings: Standing[]): string[] {
  const sizeOf = ({ budget, rows }: Standing): number =>
    budget === OWN_SIZE ? Number.MAX_VALUE : rows;
  const subsets = standings.filter(({ method }) => method !== ALL_ROWS);
  return [...new Set(subsets.sort((a, b) => sizeOf(a) - sizeOf(b)).map(({ budget }) => budget))];
}

/** The fewest rows that come within `points` of all the rows; of equals, the better. */
export function smallestWithin(
  standings: Standing[],
  points: number,
  measure: Measure,
): Standing | undefined {
  const all = standings.find(({ method }) => method === ALL_ROWS);
  if (!all) return undefined;
  const sign = measures[measure].higherIsBetter ? 1 : -1;
  const shortfall = (each: Standing): number =>
    sign * (meanOf(all, measure) - meanOf(each, measure));
  return standings
    .filter((each) => each !== all && shortfall(each) <= points)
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

export function formatSeconds(seconds: number): string {
  return seconds < 0.05 ? '< 0.1 s' : `${seconds.toFixed(1)} s`;
}

export function budgetTitle(budget: string): string {
  return budget === OWN_SIZE
    ? 'own size'
    : budget.endsWith('%')
      ? budget
      : counted(Number(budget), 'row');
}

function describeImbalance({ imbalance, measures: [main] }: ComparisonSetting): string {
  if (!imbalance) return '';
  const { percent, rarest, rarestHeldOut } = imbalance;
  const ranked = main === 'auc' ? ', so methods are ranked by AUC' : '';
  const held =
    rarestHeldOut > 0
      ? `The held-out rows have ${counted(rarestHeldOut, 'row')} of the rarest class, ${quoted(rarest)}.`
      : `No held-out row is of the class ${quoted(rarest)}, so these figures say nothing about it. Give a test split that has some.`;
  return ` Always guessing the commonest class would be ${percent.toFixed(1)}% accurate on the training rows${ranked}. ${held}`;
}

/** How the figures were got, in a few sentences. */
export function describeSetting(setting: ComparisonSetting): string {
  const { request, measures: measured, trainingRows, heldOutRows } = setting;
  const { usesTestSplit, corruptedRows } = setting;
  const held = `${counted(heldOutRows, 'row')} ${usesTestSplit ? 'of your test split' : 'that were held out first'}`;
  const judge = measured.includes('accuracy')
    ? `${request.learner === 'mlp' ? 'A small neural network' : 'A linear classifier'} was trained on each subset, and tested on`
    : measured.includes('perplexity')
      ? 'The small built-in language model, a weak stand-in for yours, was trained on each subset for the same number of steps, and tested on'
      : 'Without labels, each subset was measured against';
  const caveat =
    measured.includes('accuracy') && !usesTestSplit
      ? ' Wrong labels among those lower every accuracy, and accepted suggestions may flatter it.'
      : '';
  const spread =
    request.seeds > 1
      ? `± is the standard error over ${counted(request.seeds, 'seed')}.`
      : 'One seed does not show how much results vary.';
  const stress =
    corruptedRows > 0
      ? ` ${counted(corruptedRows, 'training label was', 'training labels were')} corrupted on purpose.`
      : '';
  return `Methods chose among ${counted(trainingRows, 'row')}. ${judge} ${held}, which no method saw.${describeImbalance(setting)}${caveat}${stress} ${spread}`;
}
