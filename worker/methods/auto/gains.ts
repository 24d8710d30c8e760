import { joinRows } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { Examples } from '../../models/classifier.ts';
import { learners, trainAndPredict } from '../../models/learner.ts';
import type { Context } from '../../signals/signal.ts';
import { disagreement, meanScore, rowScores, type HoldOut } from './hold-out.ts';
import { rowsWithin, type Orderings } from './strategies.ts';
import { bestStrategy, type Trials } from './trials.ts';

/** The largest size that is measured is half of the rows, but no more than this. */
const MOST_MEASURED_ROWS = 8000;
/** The sizes, as shares of the largest. */
const MEASURED_SHARES = [1 / 20, 1 / 4.5, 1];
/** A gain is stated for budgets up to this factor beyond the measured sizes. */
const REACH = 1.25;

export interface Gain {
  /** Over random rows, on a scale from 0 to 1. */
  gain: number;
  /** Its standard error, from the held-out rows and from the draw of the training rows. */
  error: number;
}

export interface Gains {
  /** Ascending. The scores are those of Auto's rows and of random ones. */
  sizes: { budget: number; auto: number; random: number; error: number }[];
  heldOut: number;
  /** The held-out rows whose labels look wrong took no part. */
  isSifted?: boolean;
  measure: HoldOut['measure'];
}

/**
 * What Auto's rows gain over random ones, for the learner that Compare uses and on held-out labels
 * as they are given. The student of the trials only ranks the strategies: its gains are not Compare's.
 */
export async function measureGains(
  { compute, job, seed }: Context,
  examples: Examples,
  orderings: Orderings,
  trials: Trials,
  holdOut: HoldOut,
): Promise<Gains> {
  const heldOut = holdOut.rows.length;
  const everything = joinRows(orderings.random.groups);
  const largest = Math.min(MOST_MEASURED_ROWS, everything.length / 2);
  const classes = orderings.random.groups.filter(({ length }) => length > 0).length;
  const budgets = MEASURED_SHARES.map((share) => Math.ceil(share * largest)).filter(
    (budget) => budget >= classes,
  );
  const random = new Random(seedFor(seed, 'auto', 'gains'));
  const subsets = budgets.flatMap((budget) => [
    rowsWithin(orderings[bestStrategy(trials, budget)], budget),
    random.sample(everything, budget),
  ]);
  const shared = { ...learners.mlp, examples, queries: examples.features, queryRows: holdOut.rows };
  const trainings = subsets.map((rows) => ({ ...shared, rows, seed: seedFor(seed, 'learner') }));
  const logits = await compute.map(trainAndPredict, trainings, job, 'Measuring the gain');
  const scores = logits.map((own) => rowScores(holdOut, own));

  const sizes = budgets.map((budget, at) => {
    const [own, other] = scores.slice(2 * at);
    const error = Math.sqrt(disagreement(own, other) * (1 / heldOut + 1 / budget));
    return { budget, auto: meanScore(own), random: meanScore(other), error };
  });
  return { sizes, heldOut, measure: holdOut.measure, isSifted: holdOut.wanted !== undefined };
}

/** Read off between the measured sizes, on a log scale; undefined far beyond them. */
export function gainNear(
  { sizes }: Gains,
  budget: number,
): (Gain & { auto: number; random: number }) | undefined {
  const [first, last] = [sizes[0], sizes.at(-1)];
  if (!last || budget < first.budget / REACH || budget > last.budget * REACH) return undefined;
  const below = sizes.findLast((size) => size.budget <= budget) ?? first;
  const above = sizes.find((size) => size.budget >= budget) ?? last;
  const along =
    above.budget === below.budget
      ? 0
      : Math.log(budget / below.budget) / Math.log(above.budget / below.budget);
  const between = (low: number, high: number): number => low + along * (high - low);
  return {
    gain: between(below.auto - below.random, above.auto - above.random),
    error: between(below.error, above.error),
    auto: between(below.auto, above.auto),
    random: between(below.random, above.random),
  };
}
