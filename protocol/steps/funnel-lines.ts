import { formatCount } from '../words.ts';
import type { Funnel, StepResult } from './steps.ts';

function changeOf({ off, unchecked, dropped, corrected }: StepResult): string {
  if (off || unchecked) return off ? 'off' : 'not checked';
  if (corrected.length > 0) return `${formatCount(corrected.length)} corrected`;
  return dropped.length > 0 ? `-${formatCount(dropped.length)}` : '0';
}

export interface FunnelLine {
  title: string;
  /** Such as "-806", "12 corrected" or "not checked". Empty for the source. */
  change: string;
  left: number;
}

/** From the source to the kept rows. `method` is left out where the run only cleans. */
export function funnelLines(
  funnel: Funnel,
  method?: { title: string; kept: number },
): FunnelLine[] {
  const { source, unusable, discarded, steps, left } = funnel;
  const fall = (title: string, count: number, rest: number): FunnelLine => {
    return { title, change: count > 0 ? `-${formatCount(count)}` : '0', left: rest };
  };
  return [
    { title: 'Source', change: '', left: source },
    ...(unusable > 0 ? [fall('Unusable', unusable, source - unusable)] : []),
    ...(discarded > 0 ? [fall('Dropped by you', discarded, source - unusable - discarded)] : []),
    ...steps.map((step) => ({ title: step.title, change: changeOf(step), left: step.left })),
    ...(method ? [fall(method.title, left - method.kept, method.kept)] : []),
  ];
}
