import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../compute/job.ts';
import { spans } from '../../compute/matrix.ts';
import { rateAt } from './plan.ts';
import type { Evidence, Learner, Lesson, LessonLosses, Plan } from './schedule-method.ts';

export type Lessons =
  AsyncGenerator<Lesson, Evidence, LessonLosses> | Generator<Lesson, Evidence, LessonLosses>;

export interface Watcher {
  /** Hears each lesson before it is trained on, with the number of steps so far. */
  onLesson?(lesson: Lesson, steps: number): void;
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
 * The one loop behind every schedule: asks the hook for a lesson, trains on it in batches, and
 * tells the hook the outcome. Without a learner the lessons are only counted.
 */
export async function train(
  lessons: Lessons,
  { plan, learner, job }: { plan: Plan; learner?: Learner; job: Job },
  watcher: Watcher = {},
): Promise<Training> {
  const visits = new Int32Array(plan.size);
  let outcome: LessonLosses = { losses: new Float32Array(0), batchLosses: [] };
  for (let steps = 0, choosingSeconds = 0; ;) {
    job.progress('Scheduling', steps / plan.steps);
    const asked = performance.now();
    const next = await lessons.next(outcome);
    choosingSeconds += (performance.now() - asked) / 1000;
    if (next.done) return { evidence: next.value, steps, visits, choosingSeconds };

    const { rows, weights } = next.value;
    const batches = spans(rows.length, plan.batchSize);
    if (batches.length === 0 || steps + batches.length > plan.steps) {
      throw new Error(`A lesson of ${batches.length} steps follows ${steps} of ${plan.steps}.`);
    }
    watcher.onLesson?.(next.value, steps);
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
