import type { RecentProject } from '../../protocol/project/project.ts';
import { counted } from '../../protocol/words.ts';

/** The time alone for today, and the day for anything earlier. */
export function describeTime(time: string): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, isToday ? { timeStyle: 'short' } : { dateStyle: 'medium' });
}

/** Such as "12 edits, 1 run"; empty where there is none of these. */
export function describeWork({ holds }: RecentProject): string {
  const counts = {
    step: holds?.steps,
    edit: holds?.edits,
    run: holds?.runs,
    comparison: holds?.comparisons,
    'training run': holds?.recordings,
  };
  return Object.entries(counts)
    .flatMap(([noun, count]) => (count ? counted(count, noun) : []))
    .join(', ');
}
