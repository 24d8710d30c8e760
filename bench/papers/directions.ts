/** Whether a paper's claims hold in our experiment. */
import { estimateOf, leadOf, varianceOfShare } from '../../protocol/experiment/verdict.ts';
import type { Estimate } from '../../protocol/experiment/verdict.ts';
import type { Check } from './paper.ts';

export interface Direction {
  /** Positive where it is as the paper claims. */
  gap: Estimate;
  verdict: 'holds' | 'within noise' | 'fails';
}

const verdicts = { beats: 'holds', unclear: 'within noise', loses: 'fails' } as const;

export function directionOf(check: Check): Direction {
  const { claim, ahead, behind, lowerIsBetter, within = 0, testRows } = check;
  if (ahead.length < 2 || ahead.length !== behind.length)
    throw new Error(`"${claim}" needs the same seeds on both sides, and at least two.`);
  const gaps = ahead.map((value, seed) => (lowerIsBetter ? -1 : 1) * (value - behind[seed]));
  const level = estimateOf([...ahead, ...behind]).mean;
  const { verdict } = leadOf(
    gaps.map((gap) => gap + within),
    testRows ? varianceOfShare(level, testRows) : 0,
  );
  return { gap: estimateOf(gaps), verdict: verdicts[verdict] };
}

/** The answer to "Does it hold?". */
export function answerOf(checks: Check[]): string {
  const found = checks.map((check) => directionOf(check).verdict);
  const held = found.filter((verdict) => verdict === 'holds').length;
  if (held > 0) return held === found.length ? 'Yes' : `Partly, ${held} of ${found.length}`;
  return found.includes('fails') ? 'No' : 'Not shown';
}
