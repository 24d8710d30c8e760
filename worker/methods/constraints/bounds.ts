/** Turns the limits on one column into the fewest and most rows of each slice, at a given size. */
import { InputError } from '../../../protocol/errors.ts';
import {
  describeLimit,
  describeSlice,
  type ColumnLimit,
} from '../../../protocol/methods/limits.ts';
import { counted, formatCount, listed } from '../../../protocol/words.ts';
import { sliceWords, type Slicing } from './slices.ts';

/** A limit with its value's slice, which is -1 if no row has it, and undefined for every slice. */
export interface Rule {
  limit: ColumnLimit;
  slice?: number;
}

export interface LimitedColumn {
  slicing: Slicing;
  rules: Rule[];
  /** For each slice, how many rows are pinned in, and how many can be kept with those. */
  pinned: Int32Array;
  available: Int32Array;
}

export interface Bounds {
  lower: Int32Array;
  upper: Int32Array;
  /** What the maximums allow. A balance lowers `upper` further, but gives way if it has to. */
  ceiling: Int32Array;
}

/** Limits that no selection of some size can meet. */
export class UnmetLimit extends InputError {
  /** Whether a larger selection might. */
  readonly needsMore: boolean;

  constructor(message: string, needsMore: boolean) {
    super(message);
    this.needsMore = needsMore;
  }
}

const total = (counts: Int32Array): number => counts.reduce((sum, count) => sum + count, 0);

/** The rows that a minimum or a maximum stands for among `size` kept rows. */
export function rowsOfLimit(limit: ColumnLimit, size: number): number {
  if (limit.kind === 'balance') return NaN;
  if ('count' in limit.size) return limit.size.count;
  const exact = (limit.size.percent * size) / 100;
  return limit.kind === 'min' ? Math.ceil(exact - 1e-9) : Math.floor(exact + 1e-9);
}

export function isShare(limit: ColumnLimit): boolean {
  return limit.kind !== 'balance' && 'percent' in limit.size;
}

/** The limit of a kind that binds a slice most tightly. */
export function tightest(
  { rules }: LimitedColumn,
  kind: ColumnLimit['kind'],
  slice: number,
  size: number,
): ColumnLimit | undefined {
  const sign = kind === 'min' ? -1 : 1;
  return rules
    .filter((rule) => rule.limit.kind === kind && (rule.slice ?? slice) === slice)
    .map(({ limit }) => limit)
    .sort((a, b) => sign * (rowsOfLimit(a, size) - rowsOfLimit(b, size)))[0];
}

export function limitWords(rules: Rule[], ...kinds: ColumnLimit['kind'][]): string {
  const limits = rules.map(({ limit }) => limit).filter(({ kind }) => kinds.includes(kind));
  return limits.map(describeLimit).join(' and ');
}

/** Without any balance. A minimum gives way to the rows there are, and a maximum to the pins. */
export function looseBounds(column: LimitedColumn, size: number): Bounds {
  const { slicing, rules, pinned, available } = column;
  const [lower, upper] = [pinned.slice(), available.slice()];
  for (const { limit, slice } of rules) {
    if (limit.kind === 'balance' || slice === -1) continue;
    const rows = rowsOfLimit(limit, size);
    for (let at = slice ?? 0; at <= (slice ?? lower.length - 1); at++) {
      if (limit.kind === 'min') lower[at] = Math.max(lower[at], Math.min(rows, available[at]));
      else upper[at] = Math.min(upper[at], Math.max(rows, pinned[at]));
    }
  }
  const clash = lower.findIndex((fewest, at) => fewest > upper[at]);
  if (clash < 0) return { lower, upper, ceiling: upper };
  const [min, max] = (['min', 'max'] as const).map(
    (kind) => tightest(column, kind, clash, size) as ColumnLimit,
  );
  throw new UnmetLimit(
    `Two limits conflict for the rows ${sliceWords(slicing, clash)}: ${describeLimit(min)} needs ${formatCount(lower[clash])}, and ${describeLimit(max)} allows ${formatCount(upper[clash])}.`,
    isShare(max) && !isShare(min),
  );
}

/** The highest count that every slice can be brought to, within its bounds, with `size` rows. */
function balancedLevel({ lower, upper }: Bounds, size: number): number {
  let [low, high] = [0, size];
  while (low < high) {
    const level = (low + high + 1) >> 1;
    let sum = 0;
    for (let at = 0; at < lower.length; at++)
      sum += Math.min(upper[at], Math.max(lower[at], level));
    if (sum <= size) low = level;
    else high = level - 1;
  }
  return low;
}

export function isBalanced({ rules }: LimitedColumn): boolean {
  return rules.some(({ limit }) => limit.kind === 'balance');
}

/** Throws an `UnmetLimit` where the column's bounds cannot add up to `size`. */
export function boundsAt(column: LimitedColumn, size: number): Bounds {
  const bounds = looseBounds(column, size);
  const { lower, upper } = bounds;
  const [fewest, most, pins] = [total(lower), total(upper), total(column.pinned)];
  if (fewest > size) {
    throw new UnmetLimit(
      `Keeping ${limitWords(column.rules, 'min')} takes ${counted(fewest, 'row')}${pins > 0 ? ' with those pinned in' : ''}, but only ${formatCount(size)} can be kept. Raise the budget, or lower the minimum.`,
      true,
    );
  }
  if (most < size) {
    throw new UnmetLimit(
      `Keeping ${limitWords(column.rules, 'max')} allows only ${formatCount(most)} of the ${counted(size, 'row')} to be kept. Lower the budget, or raise the maximum.`,
      false,
    );
  }
  if (!isBalanced(column)) return bounds;
  const level = balancedLevel(bounds, size);
  const clamped = (count: number): Int32Array =>
    lower.map((least, at) => Math.min(upper[at], Math.max(least, count)));
  return { lower: clamped(level), upper: clamped(level + 1), ceiling: upper };
}

/** One warning for each limit that the kept rows, of which each slice has `counts`, do not meet. */
export function unmetWarnings(column: LimitedColumn, counts: Int32Array, size: number): string[] {
  const { slicing, rules, pinned, available } = column;
  const filled = [...available.keys()].filter((slice) => available[slice] > 0);
  const bounds = boundsAt(column, size);
  const level = isBalanced(column) ? balancedLevel(looseBounds(column, size), size) : 0;
  return rules.flatMap(({ limit, slice: named }) => {
    const opening = `The limit of ${describeLimit(limit)} is not met`;
    if (named === -1) {
      if (limit.kind !== 'min') return [];
      return `${opening}: no row ${describeSlice(slicing.column, limit.value ?? '')} is left to choose.`;
    }
    const rows = rowsOfLimit(limit, size);
    const misses = (slice: number): boolean => {
      const count = counts[slice];
      if (limit.kind !== 'balance') return limit.kind === 'min' ? count < rows : count > rows;
      const isShort = count < bounds.lower[slice] || (count < level && count === available[slice]);
      return isShort || count > bounds.upper[slice] || pinned[slice] > level + 1;
    };
    const causeOf = (slice: number): string => {
      const count = counts[slice];
      if (count === pinned[slice] && count > (limit.kind === 'balance' ? level : rows))
        return 'all pinned in';
      return count === available[slice] ? 'all that can be' : 'because of the other limits';
    };
    const missed = (named === undefined ? filled : [named])
      .filter(misses)
      .map((at) => `${counted(counts[at], 'row')} ${sliceWords(slicing, at)} (${causeOf(at)})`);
    return missed.length > 0 ? `${opening}. The selection has ${listed(missed, 4)}.` : [];
  });
}
