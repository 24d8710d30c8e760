/** The one rule that says whether a method is clearly ahead of another. */
import type { SettingFacts, Trial } from './experiment.ts';
import { measureOf, type Measure } from './measures.ts';

export interface Estimate {
  mean: number;
  /** Over seeds; null with only one. */
  stderr: number | null;
}

export interface Lead {
  /** Positive is better, under any measure. */
  lead: Estimate;
  verdict: 'beats' | 'unclear' | 'loses';
}

/** Student's t at 95 %, for 1, 2, ... degrees of freedom. */
const CRITICAL_T = [12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18, 2.16];

export function estimateOf(values: number[]): Estimate {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return {
    mean,
    stderr: values.length > 1 ? Math.sqrt(squares / (values.length - 1) / values.length) : null,
  };
}

export function formatEstimate(estimate: Estimate | undefined, decimals = 1): string {
  if (!estimate) return '–';
  const { mean, stderr } = estimate;
  return `${mean.toFixed(decimals)}${stderr === null ? '' : ` ± ${stderr.toFixed(decimals)}`}`;
}

export function formatMeasure(
  values: Partial<Record<Measure, Estimate>>,
  measure: Measure,
  setting: SettingFacts,
): string {
  return formatEstimate(values[measure], measureOf(measure, setting).decimals);
}

/** The size of a gap, and whether that is only a bound because it would be rounded to 0. */
export function formatGap(gap: number, decimals: number): { text: string; isTiny: boolean } {
  const isTiny = Math.abs(gap) < 10 ** -decimals / 2;
  return { text: (isTiny ? 10 ** -decimals : Math.abs(gap)).toFixed(decimals), isTiny };
}

/**
 * For a measure that is a share of held-out rows, how many rows' worth of evidence it rests on.
 * A mean over classes is as unsure as its small classes make it. A trainer's test set is unknown.
 */
function effectiveRows(
  measure: Measure,
  { heldOutRows, heldOutClasses = [heldOutRows], trainer }: SettingFacts,
): number | undefined {
  if (trainer) return undefined;
  const sizes = heldOutClasses.filter((rows) => rows > 0);
  const ofMean = sizes.length ** 2 / sizes.reduce((sum, rows) => sum + 1 / rows, 0);
  const rows: Partial<Record<Measure, number>> = {
    accuracy: heldOutRows,
    meanAccuracy: heldOutRows,
    agreement: heldOutRows,
    coverage: heldOutRows,
    balanced: ofMean,
    worstClass: ofMean / sizes.length,
    // Near Hanley and McNeil's variance, in "The meaning and use of the area under a receiver
    // operating characteristic (ROC) curve".
    auc: ofMean / 2,
  };
  return rows[measure];
}

/**
 * A t-test at 95 % on the gaps between runs with the same seed. Their standard error is joined with
 * the luck of which rows were held out, which no seed changes, by the Welch-Satterthwaite equation.
 * One seed gives no verdict.
 */
export function leadOf(gaps: number[], heldOutVariance = 0): Lead {
  const lead = estimateOf(gaps);
  if (lead.stderr === null) return { lead, verdict: 'unclear' };
  const variance = lead.stderr ** 2 + heldOutVariance;
  const freedom = Math.floor((gaps.length - 1) * (variance / lead.stderr ** 2) ** 2 || Infinity);
  const critical = CRITICAL_T[freedom - 1] ?? 1.96 + 2.6 / freedom;
  if (Math.abs(lead.mean) > critical * Math.sqrt(variance))
    return { lead, verdict: lead.mean > 0 ? 'beats' : 'loses' };
  return { lead, verdict: 'unclear' };
}

/** The sampling variance of a percentage of so many rows. */
export function varianceOfShare(percent: number, rows: number): number {
  return (percent * (100 - percent)) / rows;
}

/** The lead of one entrant's trials over another's. Null where no seed has both figures. */
export function leadOver(
  own: Trial[],
  other: Trial[],
  measure: Measure,
  setting: SettingFacts,
): Lead | null {
  const pairs = own.flatMap(({ seed, values }) => {
    const [a, b] = [values[measure], other.find((trial) => trial.seed === seed)?.values[measure]];
    return a === undefined || b === undefined ? [] : [[a, b]];
  });
  if (pairs.length === 0) return null;
  const sign = measureOf(measure, setting).higherIsBetter ? 1 : -1;
  const [level, rows] = [estimateOf(pairs.flat()).mean, effectiveRows(measure, setting)];
  const errors = [...own, ...other].flatMap(({ heldOutErrors }) => heldOutErrors?.[measure] ?? []);
  const measured = errors.length > 0 ? estimateOf(errors.map((error) => error ** 2)).mean : 0;
  return leadOf(
    pairs.map(([a, b]) => sign * (a - b)),
    rows ? varianceOfShare(level, rows) : measured,
  );
}

/** Such as "beats random by 2.1", or "wins by 2.1" where a column's title names the baseline. */
export function describeLead(
  found: Lead | null | undefined,
  baseline?: string,
  decimals = 1,
): string {
  if (!found) return '';
  const { lead, verdict } = found;
  if (lead.stderr === null) return 'one seed cannot tell';
  if (verdict === 'unclear') return baseline ? `within noise of ${baseline}` : 'within noise';
  const [wins, loses] = baseline
    ? [`beats ${baseline}`, `loses to ${baseline}`]
    : ['wins', 'loses'];
  const { text, isTiny } = formatGap(lead.mean, decimals);
  return `${verdict === 'beats' ? wins : loses} by ${isTiny ? '< ' : ''}${text}`;
}
