/** `winnow audit --fail-on`, which lets a CI job fail on what the audit finds. */
import type { Audit } from '../protocol/audit/audit.ts';
import { UsageError } from '../protocol/errors.ts';
import { parseNumber } from '../protocol/typed-number.ts';
import { counted, formatCount, quoted } from '../protocol/words.ts';
import { commaList } from './data-flags.ts';

export const OVER_LIMIT_EXIT = 3;

function leakingRows({ leaks, benchmarks = [] }: Audit, hasSplit: boolean): number | undefined {
  if (benchmarks.some(({ unchecked }) => unchecked) || (!hasSplit && benchmarks.length === 0))
    return undefined;
  const all = [...leaks, ...benchmarks.flatMap(({ matches }) => matches)];
  return new Set(all.map(({ row }) => row)).size;
}

/** How many training rows each kind of finding has; undefined where it could not be checked. */
const counters: Record<string, (audit: Audit, hasSplit: boolean) => number | undefined> = {
  duplicates: ({ duplicates }) => duplicates.reduce((sum, { rows }) => sum + rows.length - 1, 0),
  leaks: leakingRows,
  outliers: ({ outliers }) => outliers.length,
  'wrong-labels': ({ labels }) => (labels.evidence === 'none' ? undefined : labels.issues.length),
  'bad-pictures': ({ badPictures }) => badPictures?.length,
  'bad-boxes': ({ badBoxes }) => badBoxes && new Set(badBoxes.map(({ row }) => row)).size,
};

export const findingKinds = Object.keys(counters);

export interface AuditLimit {
  kind: string;
  /** The most that may be found: rows, or percent of the training rows. */
  most: number;
  isPercent: boolean;
}

/** Reads "leaks,duplicates=2%,wrong-labels=50". A kind without a limit allows none. */
export function parseAuditLimits(lists: string[] = []): AuditLimit[] {
  return lists.flatMap(commaList).map((text) => {
    const [, kind = '', digits = '0', sign] = /^([^=>:]*?)\s*(?:[=>:](.+?)(%?))?$/.exec(text) ?? [];
    const most = parseNumber(digits);
    if (findingKinds.includes(kind) && most >= 0 && (sign ? most <= 100 : Number.isInteger(most)))
      return { kind, most, isPercent: Boolean(sign) };
    throw new UsageError(
      `--fail-on takes ${findingKinds.join(', ')}, each alone or with the most that may be found, as in duplicates=2% or leaks=10, not ${quoted(text)}.`,
    );
  });
}

/** A sentence for each limit that is passed. A check that could not be made fails too. */
export function breaches(
  limits: AuditLimit[],
  audit: Audit,
  { trainingRows, hasSplit }: { trainingRows: number; hasSplit: boolean },
): string[] {
  return limits.flatMap(({ kind, most, isPercent }) => {
    const isChecked = !audit.objects || kind === 'wrong-labels' || kind === 'outliers';
    const count = isChecked ? counters[kind](audit, hasSplit) : undefined;
    if (count === undefined) return `${kind} could not be checked.`;
    if (isPercent ? 100 * count <= most * trainingRows : count <= most) return [];
    const limit = isPercent ? `${most}% of ${formatCount(trainingRows)}` : formatCount(most);
    return `${kind}: ${counted(count, 'row')}, and the limit is ${limit}.`;
  });
}
