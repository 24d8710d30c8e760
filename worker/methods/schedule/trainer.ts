import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../compute/job.ts';
import { spans } from '../../compute/matrix.ts';
import { rateAt } from './plan.ts';
import type { Evidence, Learner, RoundRows, RoundLosses, Plan } from './schedule-method.ts';

export type Sampler =
  AsyncGenerator<RoundRows, Evidence, RoundLosses> | Generator<RoundRows, Evidence, RoundLosses>;

export interface Watcher {
  /** Hears each round before it is trained on, with the number of steps so far. */
  onRound?(round: RoundRows, steps: number): void;
  afterStep?(steps: number): Promise<void>;
}

export interface Training {
  evidence: Evidence;
  steps: number;
  /** By pool row. */
  visits: Int32Array;
  /** The time spent inside the hook. */
  choosingSeconds: number;
}

/**
 * The one loop behind every schedule: asks the hook for a round, trains on it in batches, and
 * tells the hook the outcome. Without a learner the rounds are only counted.
 */
export async function train(
  sampler: Sampler,
  { plan, learner, job }: { plan: Plan; learner?: Learner; job: Job },
  watcher: Watcher = {},
): Promise<Training> {
  const visits = new Int32Array(plan.size);
  let outcome: RoundLosses = { losses: new Float32Array(0), batchLosses: [] };
  for (let steps = 0, choosingSeconds = 0; ;) {
    job.progress('Scheduling', steps / plan.steps);
    const asked = performance.now();
    const next = await sampler.next(outcome);
    choosingSeconds += (performance.now() - asked) / 1000;
    if (next.done) return { evidence: next.value, steps, visits, choosingSeconds };

    const { rows, weights } = next.value;
    const batches = spans(rows.length, plan.batchSize);
    if (batches.length === 0 || steps + batches.length > plan.steps) {
      throw new Error(`A round of ${batches.length} steps follows ${steps} of ${plan.steps}.`);
    }
    watcher.onRound?.(next.value, steps);
    for (let at = 0; at < rows.length; at++) visits[rows[at]]++;
    if (!learner) {
      steps += batches.length;
      // This runs on the main thread, which must stay free to hear a cancellation.
      await setImmediate();
      continue;
    }

    outcome = { losses: new Float32Array(rows.length), batchLosses: [] };
    for (const { start, end } of batches) {
      job.progress('Scheduling', steps / plan.steps);
      const [batch, rate] = [rows.subarray(start, end), rateAt(steps++, plan.steps)];
      const losses = await learner.step(batch, weights?.subarray(start, end), rate);
      outcome.losses.set(losses, start);
      outcome.batchLosses.push(losses.reduce((sum, loss) => sum + loss, 0) / losses.length);
      await watcher.afterStep?.(steps);
    }
  }
}
