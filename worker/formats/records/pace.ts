import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../compute/job.ts';

const TURN_MILLISECONDS = 50;
const ROWS_BETWEEN_LOOKS = 64;

/** Lets a decoder that never waits report its progress, and hear of a cancellation. */
export class Pace {
  private readonly job: Job;
  private readonly stage: string;
  private lastTurn = -Infinity;

  constructor(job: Job, file: string) {
    this.job = job;
    this.stage = `Reading ${file}`;
  }

  due(row: number): boolean {
    return row % ROWS_BETWEEN_LOOKS === 0 && performance.now() - this.lastTurn > TURN_MILLISECONDS;
  }

  async report(fraction: number): Promise<void> {
    await setImmediate();
    this.job.progress(this.stage, fraction);
    this.lastTurn = performance.now();
  }
}
