/** What a schedule adds up to, for the window and the command line alike. */
import { counted, formatCount } from '../words.ts';
import type { Schedule } from './schedule.ts';

export const DEFAULT_SCHEDULE = { method: 'rs2', budget: { percent: 10 } };

export interface Reach {
  /** The rows that the schedule could have trained on, and those that it does. */
  available: number;
  used: number;
  mostVisits: number;
}

export function reachOf({ visits }: Pick<Schedule, 'visits'>): Reach {
  const reach = { available: 0, used: 0, mostVisits: 0 };
  for (const count of visits) {
    if (count >= 0) reach.available++;
    if (count > 0) reach.used++;
    if (count > reach.mostVisits) reach.mostVisits = count;
  }
  return reach;
}

/** The learning rate of each of a round's steps. */
export function ratesOf({ rounds, learningRates }: Schedule, round: number): Float32Array {
  return learningRates.subarray(rounds[round].firstStep, rounds.at(round + 1)?.firstStep);
}

/** Such as "30 epochs (1,410 steps) on 54,000 of 60,000 rows". */
export function describeSchedule(schedule: Schedule): string {
  const [{ rounds, unit, learningRates }, { used, available }] = [schedule, reachOf(schedule)];
  const steps = counted(learningRates.length, 'step');
  const length = unit === 'step' ? steps : `${counted(rounds.length, unit)} (${steps})`;
  return `${length} on ${formatCount(used)} of ${counted(available, 'row')}`;
}
