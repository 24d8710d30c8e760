import type { Confusion, LabelAudit } from '../../../protocol/audit/label-audit.ts';
import type { Pool } from '../../features/pool.ts';
import type { LabelNoise } from '../../signals/label-noise.ts';

const MOST_CONFUSIONS = 20;

/** A label is flagged when it is more likely wrong than right. */
export const FLAGGED_ABOVE = 0.5;

/** A check's verdicts, and their `scores` by pool row once the curator's word is taken. */
export interface Checked {
  pool: Pool;
  noise: LabelNoise;
  scores: Float32Array;
}

export interface Findings extends Pick<LabelAudit, 'issues' | 'confusions' | 'warnings'> {
  /** Whether the pool's row could be checked. */
  isChecked(at: number): boolean;
}

/** The commonest pairs of a given class and the likely one. */
export function confusionsOf(pairs: [given: number, actual: number][]): Confusion[] {
  const cells = new Map<string, Confusion>();
  for (const [given, actual] of pairs) {
    const key = `${given} ${actual}`;
    const cell = cells.get(key) ?? { given, actual, count: 0 };
    cell.count++;
    cells.set(key, cell);
  }
  return [...cells.values()].sort((a, b) => b.count - a.count).slice(0, MOST_CONFUSIONS);
}
