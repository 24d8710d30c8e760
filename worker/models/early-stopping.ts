import { otherRows, positions, sumOf } from '../compute/order.ts';
import type { Random } from '../compute/random.ts';
import type { Network } from './network.ts';
import { cosine, type Trainer } from './trainer.ts';

/** Fewer rows cannot say when to stop. */
const FEWEST_ROWS = 20;
const FOLDS = 5;
/** A fold holds at most `share` of the rows, or `rows` if that is more. */
const LARGEST_FOLD = { rows: 400, share: 0.02 };
/** So many validation rows are enough to carry on training, and so many to stop early. */
const ENOUGH_ROWS = { toGoOn: 120, toStop: 300 };
/** A trial run lasts long enough to overfit, and at most half of the schedule. */
const TRIAL = { epochs: 40, fewestSteps: 80 };
/** The rate rises over these steps, so that the first checkpoints are of very simple models. */
const WARM_UP_STEPS = 20;
const FIRST_CHECKPOINTS = [5, 10, 15, 25, 40];
/** The lead over the trial's end for which to stop: in accuracy, and in standard errors. */
const LEAST_LEAD = { accuracy: 0.01, errors: 0.7 };

export interface Plan {
  rowCount: number;
  /** One for each row. */
  weights?: Float32Array;
  steps: number;
  stepsAnEpoch: number;
  /** The learning rate at a step, given its share of the full rate. */
  rate(share: number, step: number): number;
  /** A new network, which will learn from these positions among the rows. */
  start(from: Int32Array): Trainer;
  /** How well the network does on each of these positions: about 1 if rightly, and 0 if wrongly. */
  scores(network: Network, at: Int32Array): Promise<Float32Array>;
}

function shareOfRate(step: number, steps: number): number {
  return Math.min(1, (step + 1) / WARM_UP_STEPS) * cosine(step, steps);
}

/** The sum of the rates up to `end`. Under Adam it is about how far the weights have moved. */
function distance(end: number, steps: number): number {
  return sumOf(Array.from({ length: end }, (_, step) => shareOfRate(step, steps)));
}

function checkpointsOf({ steps, stepsAnEpoch }: Plan): number[] {
  const wanted = Math.max(TRIAL.fewestSteps, TRIAL.epochs * stepsAnEpoch);
  const last = Math.floor(Math.min(steps / 2, wanted));
  const checkpoints = [...FIRST_CHECKPOINTS];
  while (checkpoints[checkpoints.length - 1] < last)
    checkpoints.push(2 * checkpoints[checkpoints.length - 1]);
  return [...checkpoints.filter((step) => 1.25 * step < last), last];
}

/**
 * The best checkpoint, if it is clearly ahead of the last. `scores` has a list for each
 * checkpoint, in step with `weights`. Of equals the latest wins.
 */
export function earlierCheckpoint(scores: number[][], weights: number[]): number | undefined {
  const gains = scores.map((own) =>
    own.map((score, row) => weights[row] * (score - scores[scores.length - 1][row])),
  );
  const leads = gains.map((own) => sumOf(own));
  const best = leads.lastIndexOf(Math.max(...leads));
  const error = Math.sqrt(sumOf(gains[best].map((gain) => gain * gain)));
  const least = Math.max(LEAST_LEAD.accuracy * sumOf(weights), LEAST_LEAD.errors * error);
  return leads[best] > least ? best : undefined;
}

/**
 * Trains for the whole schedule, unless cross-validation shows that less is better, as it is when
 * rows are few for their noise or labels are wrong. A trial run leaves out a fold, on which it is
 * tested at checkpoints; further folds are tried while the evidence is thin. If its end is as good
 * as any checkpoint, the trial run carries on with all the rows, so it has cost nothing. Otherwise
 * a new network learns from all the rows, and goes only as far as the best checkpoint went.
 */
export async function trainWithEarlyStopping(plan: Plan, random: Random): Promise<Network> {
  const { rowCount, steps } = plan;
  const all = positions(rowCount);
  const fullRate = (step: number): number => plan.rate(shareOfRate(step, steps), step);
  if (rowCount < FEWEST_ROWS) return plan.start(all).trainUntil(steps, fullRate);

  const checkpoints = checkpointsOf(plan);
  const shuffled = random.shuffle(all.slice());
  const largest = Math.max(LARGEST_FOLD.rows, LARGEST_FOLD.share * rowCount);
  const foldSize = Math.ceil(Math.min(rowCount / FOLDS, largest));
  const [scores, weights]: [number[][], number[]] = [checkpoints.map(() => []), []];
  for (;;) {
    const fold = shuffled.slice(weights.length, weights.length + foldSize).sort();
    const trial = plan.start(otherRows(fold, rowCount));
    for (const [at, step] of checkpoints.entries()) {
      for (const score of await plan.scores(await trial.trainUntil(step, fullRate), fold))
        scores[at].push(score);
    }
    for (const row of fold) weights.push(plan.weights?.[row] ?? 1);

    const best = earlierCheckpoint(scores, weights);
    const enough = ENOUGH_ROWS[best === undefined ? 'toGoOn' : 'toStop'];
    if (weights.length < Math.min(enough, rowCount)) continue;
    if (best === undefined) return trial.drawFrom(all).trainUntil(steps, fullRate);

    const fewer = Math.min(steps, 2 * Math.max(WARM_UP_STEPS, checkpoints[best]));
    const scale = distance(checkpoints[best], steps) / distance(fewer, fewer);
    return plan
      .start(all)
      .trainUntil(fewer, (step) => plan.rate(scale * shareOfRate(step, fewer), step));
  }
}
