import { InputError } from '../../../protocol/errors.ts';
import { toShared } from '../../compute/matrix.ts';
import { otherRows, positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { remember, type Context, type SignalKey } from '../../signals/signal.ts';
import { stratifiedShares } from '../../signals/stratified-shares.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { scoreFromCheckpoint, stableRate, type CheckpointRun } from './proxy.ts';
import { standardScores } from './scores.ts';

export const CHECKPOINTS = 5;
export const MOST_TARGET_ROWS = 2000;

export interface Schedule {
  steps: number;
  /** Steps from one checkpoint to the next. */
  spacing: number;
  /** As a multiple of the stable rate. */
  rate: number;
}

export function requireFinite(scores: Float64Array | Float32Array): void {
  if (scores.every(Number.isFinite)) return;
  throw new InputError("PDS's training run blew up. Set a lower learning rate.");
}

/**
 * The run from each checkpoint. With no target, each aims at a share of the pool of its own, so
 * that every row is still scored by runs that do not aim at it.
 */
export async function proxyRuns(context: Context, schedule: Schedule): Promise<CheckpointRun[]> {
  const { pool, targetPool: given, seed, compute, job } = context;
  const random = new Random(seedFor(seed, 'pds', 'target'));
  const examples = await workingExamples(context);
  const target = await workingExamples(context, given ?? pool);
  const targets = given
    ? Array<Int32Array>(CHECKPOINTS).fill(random.sample(positions(given.size), MOST_TARGET_ROWS))
    : stratifiedShares(pool.target, Math.min(CHECKPOINTS, pool.size), MOST_TARGET_ROWS, random);
  const rate = schedule.rate * (await compute.run(stableRate, examples, job));
  return targets.map((targetRows, checkpoint) => ({
    examples,
    rows: toShared(given ? positions(pool.size) : otherRows(targetRows, pool.size)),
    target,
    targetRows,
    rate,
    steps: schedule.steps,
    warmUp: (checkpoint + 1) * schedule.spacing,
    seed: seedFor(seed, 'pds', 'batches'),
  }));
}

const standardise = defineTask(import.meta.url, 'standard-scores', standardScores);

/** Every row's z-score from each run; NaN where the row stood in as that run's target. */
export function checkpointScores(
  context: Context,
  schedule: Schedule,
  runs: CheckpointRun[],
): Promise<Float64Array[]> {
  const { targetPool, compute, job } = context;
  const key: SignalKey = { name: 'pds', uses: ['labels', 'seed', 'target'], parameters: schedule };
  return remember(context, key, async () => {
    const raw = await compute.map(scoreFromCheckpoint, runs, job, 'Tracing the training runs');
    raw.forEach((scores, checkpoint) => {
      requireFinite(scores);
      if (!targetPool) for (const row of runs[checkpoint].targetRows) scores[row] = NaN;
    });
    return compute.map(standardise, raw, job);
  });
}
