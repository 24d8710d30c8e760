/** Means over seeds, and whether one is clearly ahead of another. */

export interface Estimate {
  mean: number;
  /** Over seeds; null with only one. */
  stderr: number | null;
}

export type Verdict = 'beats' | 'unclear' | 'loses';

/** Student's t at 95 %, for 2, 3, ... seeds: with so few, two standard errors are often luck. */
const CRITICAL_T = [12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18, 2.16];
const CRITICAL_T_BEYOND = 2.1;

export function estimateOf(values: number[]): Estimate {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return {
    mean,
    stderr: values.length > 1 ? Math.sqrt(squares / (values.length - 1) / values.length) : null,
  };
}

export function formatEstimate(estimate: Estimate | undefined): string {
  if (!estimate) return '–';
  return `${estimate.mean.toFixed(1)}${estimate.stderr === null ? '' : ` ± ${estimate.stderr.toFixed(1)}`}`;
}

/**
 * Whether two estimates are within two standard errors. The error counts both sides' seeds, and for
 * a percent of `heldOutRows` also the luck of which rows those are.
 */
export function areWithinNoise(a: Estimate, b: Estimate, heldOutRows?: number): boolean {
  const level = (a.mean + b.mean) / 2;
  const sampling = heldOutRows ? Math.sqrt((level * (100 - level)) / heldOutRows) : 0;
  return Math.abs(a.mean - b.mean) <= 2 * Math.hypot(a.stderr ?? 0, b.stderr ?? 0, sampling);
}

export interface PairedLead {
  lead: Estimate;
  verdict: Verdict;
}

/** A paired t-test. `gaps` are how far ahead each seed's run ended; null where there are none. */
export function pairedLead(gaps: number[]): PairedLead | null {
  if (gaps.length === 0) return null;
  const lead = estimateOf(gaps);
  const noise = (lead.stderr ?? Infinity) * (CRITICAL_T[gaps.length - 2] ?? CRITICAL_T_BEYOND);
  if (Math.abs(lead.mean) <= noise) return { lead, verdict: 'unclear' };
  return { lead, verdict: lead.mean > 0 ? 'beats' : 'loses' };
}
