/** What the two ways of training, a command and the caller, have in common. */
import type { Job } from '../../compute/job.ts';
import type { Placed } from './command.ts';
import type { TrainerOutput } from './output.ts';
import type { Metrics } from './metrics.ts';

export interface Attempt {
  /** The trial's files and facts, by placeholder. */
  placed: Placed & { trial: string; metrics: string };
  /** The file for the whole of the trainer's output. */
  log: string;
  output: TrainerOutput;
  job: Job;
}

/** Without either, the metrics are in the trial's file or in the output. */
export interface Ending {
  error?: string;
  metrics?: Metrics;
}

/** Rejects only if the job is cancelled. */
export type Train = (attempt: Attempt) => Promise<Ending>;

/** Calls `stop` once if the job is cancelled before `work` has settled, and then throws. */
export async function stoppable<Result>(
  work: Promise<Result>,
  job: Job,
  stop: () => void,
): Promise<Result> {
  const result = await job.withSignal((signal) => {
    if (signal.aborted) stop();
    else signal.addEventListener('abort', () => stop());
    return work;
  });
  job.throwIfCancelled();
  return result;
}
