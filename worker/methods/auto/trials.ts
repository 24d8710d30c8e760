import { joinRows } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import type { Examples } from '../../models/classifier.ts';
import { trainQuickly, type QuickTraining } from '../../models/quick-learner.ts';
import type { Context } from '../../signals/signal.ts';
import { disagreement, meanScore, rowScores, type HoldOut } from './hold-out.ts';
import { rowsWithin, strategies, trustedGroups } from './strategies.ts';
import type { Ordering, Orderings, PlainOrderings, Strategy } from './strategies.ts';
import { studentTraining } from './student.ts';

/** The budgets that are tried, as shares of the trusted rows. */
const ANCHOR_SHARES = [0.003, 0.01, 0.03, 0.1, 0.25, 0.5];
/** How fast a trial's say fades with the log of the ratio between its budget and the one asked. */
const REACH = 0.8;
/**
 * The anchors that may be proposed, each with the accuracy that it may lose at two standard errors.
 * The deeper cut must do better, since a model larger than the student gains from rows for longer.
 */
const TOLERATED_LOSSES = new Map([
  [0.5, 0.0125],
  [0.25, 0.0025],
]);

/** Where all rows beat the largest class by less than this, less may be lost in proportion. */
const AMPLE_LEAD = 0.4;
const FEW_ROWS = { ofEachClass: 30, mostShare: 0.05 };
/**
 * The student is saturated if a few well-chosen rows lose no more than `loss` to all rows. Typical
 * rows then get `headStart`. Both are shares of its lead over the largest class.
 */
const SATURATED = { loss: 0.035, headStart: 0.04 };

export interface TrialScore {
  /** In the hold-out's measure, whose best is 1. */
  accuracy: number;
  /** The standard error of its difference from the accuracy of all trusted rows. */
  error: number;
}

export interface Trials {
  anchors: { budget: number; share: number; outcomes: Record<Strategy, TrialScore> }[];
  /** The accuracy of all trusted rows. */
  ceiling: number;
  /** The accuracy of a model that never looks at the features. */
  baseline: number;
  /** The budget at which the student is tested for saturation. */
  fewRows: number;
  /** What the typical rows may score below the other strategies and still be chosen. */
  headStart?: number;
}

const testStudent = defineTask(
  import.meta.url,
  'test-student',
  async (input: QuickTraining & { holdOut: HoldOut; seed: number }, context) => {
    const { examples, holdOut, seed } = input;
    const student = await trainQuickly(input, new Random(seed), context);
    return rowScores(holdOut, await student.predict(examples.features, holdOut.rows));
  },
);

/**
 * Trains a student on each strategy's rows at each anchor, and tests it on the hold-out.
 * The plain strategies go first, on the cores that are idle until `all` are ready.
 */
export async function runTrials(
  { compute, job, seed }: Context,
  examples: Examples,
  { plain, all }: { plain: PlainOrderings; all: Promise<Orderings> },
  holdOut: HoldOut,
): Promise<Trials> {
  const everything = joinRows(trustedGroups(plain.typical));
  const classes = plain.typical.trusted.filter((count) => count > 0).length;
  const sizes = ANCHOR_SHARES.map((share) => ({
    share,
    budget: Math.ceil(share * everything.length),
  })).filter(({ share, budget }) => budget >= classes || share === ANCHOR_SHARES.at(-1));

  const sit = (subsets: Int32Array[], stage?: string): Promise<Float64Array[]> => {
    const shared = { holdOut, seed: seedFor(seed, 'auto', 'trials') };
    const trainings = subsets.map((rows) => ({ ...studentTraining(examples, rows), ...shared }));
    return compute.map(testStudent, trainings, job, stage);
  };
  // The largest first, so that the cores finish together.
  const subsetsOf = (...orderings: Ordering[]): Int32Array[] =>
    sizes.toReversed().flatMap(({ budget }) => orderings.map((each) => rowsWithin(each, budget)));
  const [[best, ...early], late] = await Promise.all([
    sit([everything, ...subsetsOf(plain.typical, plain.random)]),
    all.then(({ mix, instructive }) => sit(subsetsOf(mix, instructive), 'Trying the strategies')),
  ]);

  const outcomeOf = (scores: Float64Array): TrialScore => ({
    accuracy: meanScore(scores),
    error: Math.sqrt(disagreement(scores, best) / scores.length),
  });
  const anchors = sizes.map((size) => {
    const [mix, instructive] = late.splice(-2).map(outcomeOf);
    const [typical, random] = early.splice(-2).map(outcomeOf);
    return { ...size, outcomes: { mix, instructive, typical, random } };
  });
  const fewRows = Math.min(FEW_ROWS.ofEachClass * classes, FEW_ROWS.mostShare * everything.length);
  return { anchors, ceiling: meanScore(best), baseline: holdOut.baseline, fewRows };
}

/** A strategy's outcome at any budget: a weighted mean of the trials near it, which steadies it. */
export function outcomeNear({ anchors }: Trials, strategy: Strategy, budget: number): TrialScore {
  const distances = anchors.map((anchor) => (Math.log(anchor.budget / budget) / REACH) ** 2);
  const weights = distances.map((distance) => Math.exp((Math.min(...distances) - distance) / 2));
  const mean = (measure: keyof TrialScore): number =>
    anchors.reduce((sum, { outcomes }, at) => sum + weights[at] * outcomes[strategy][measure], 0) /
    weights.reduce((sum, weight) => sum + weight);
  return { accuracy: mean('accuracy'), error: mean('error') };
}

/**
 * Features that do nearly all the work, as a pretrained encoder's do, leave the student only the
 * hard rows to learn from. A model that must learn its own features is harmed by those.
 */
function saturationHeadStart(trials: Trials, budget: number): number {
  const { fewRows, ceiling, baseline } = trials;
  if (budget < fewRows) return 0;
  const best = Math.max(...strategies.map((each) => outcomeNear(trials, each, fewRows).accuracy));
  const lead = Math.max(0, ceiling - baseline);
  return best >= ceiling - SATURATED.loss * lead ? SATURATED.headStart * lead : 0;
}

/** Random rows seldom are best, so they must win by more than the noise of the trials. */
export function bestStrategy(trials: Trials, budget: number): Strategy {
  const lead = Math.max(trials.headStart ?? 0, saturationHeadStart(trials, budget));
  const merit = (strategy: Strategy): number => {
    const { accuracy, error } = outcomeNear(trials, strategy, budget);
    if (strategy === 'typical') return accuracy + lead;
    return strategy === 'random' ? accuracy - error : accuracy;
  };
  return strategies.reduce((best, each) => (merit(each) > merit(best) ? each : best));
}

/** By how much instructive rows beat typical ones in the trials, where that is beyond their noise. */
export function instructiveLead(trials: Trials, budget: number): number | undefined {
  const [instructive, typical] = (['instructive', 'typical'] as const).map((strategy) =>
    outcomeNear(trials, strategy, budget),
  );
  const lead = instructive.accuracy - typical.accuracy;
  return lead > 2 * Math.max(instructive.error, typical.error) ? lead : undefined;
}

/** The smallest share of the trusted rows from which on every trial lost next to nothing, or 1. */
export function sufficientShare(trials: Trials): number {
  const lead = Math.min(1, (trials.ceiling - trials.baseline) / AMPLE_LEAD);
  let sufficient = 1;
  for (const { share, budget, outcomes } of trials.anchors.toReversed()) {
    const { accuracy, error } = outcomes[bestStrategy(trials, budget)];
    const tolerated = TOLERATED_LOSSES.get(share);
    if (tolerated === undefined || accuracy - 2 * error < trials.ceiling - lead * tolerated) break;
    sufficient = share;
  }
  return sufficient;
}
