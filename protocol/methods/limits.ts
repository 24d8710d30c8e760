import { UsageError } from '../errors.ts';
import { counted, quoted } from '../words.ts';
import { formatBudget, parseBudget, type Budget } from './budget.ts';

/**
 * A bound on how many kept rows have one value in a column, or each of its values if none is named.
 * A share is of the kept rows. `balance` gives every value an equal share, as far as its rows allow.
 */
export type ColumnLimit =
  | { kind: 'min' | 'max'; column: string; value?: string; size: Budget }
  | { kind: 'balance'; column: string };

const EXAMPLES = {
  min: 'region:50 or region=north:10%',
  max: 'source:500 or source=web:20%',
};

/**
 * Reads "region:50" (every value), "region=north:50" or "source=web:20%"; for `balance`, a column's
 * name. The size follows the last colon, and the value the first "=", so a value may hold both.
 * "region=:50" names the empty cell.
 */
export function parseLimit(kind: ColumnLimit['kind'], text: string): ColumnLimit {
  if (kind === 'balance') {
    if (text.trim()) return { kind, column: text.trim() };
    throw new UsageError('Give the column to balance, such as region.');
  }
  const [, column, value, amount] = /^([^=]+?)(?:=(.*))?:([^:]*)$/s.exec(text.trim()) ?? [];
  const size = column?.trim() ? sizeOf(amount) : undefined;
  if (size)
    return {
      kind,
      column: column.trim(),
      ...(value !== undefined && { value: value.trim() }),
      size,
    };
  throw new UsageError(
    `${quoted(text)} is not a ${kind}imum. Give a column and a number of rows or a share, such as ${EXAMPLES[kind]}.`,
  );
}

function sizeOf(amount: string): Budget | undefined {
  try {
    return parseBudget(amount);
  } catch {
    return undefined;
  }
}

/** What `parseLimit` reads. */
export function formatLimit(limit: ColumnLimit): string {
  if (limit.kind === 'balance') return limit.column;
  const value = limit.value === undefined ? '' : `=${limit.value}`;
  return `${limit.column}${value}:${formatBudget(limit.size)}`;
}

/** One value of a column, to follow "rows": `with region "north"`, or `with no region`. */
export function describeSlice(column: string, value: string): string {
  return value === '' ? `with no ${column}` : `with ${column} ${quoted(value)}`;
}

/** A clause such as "at least 50 rows of each region". */
export function describeLimit(limit: ColumnLimit): string {
  if (limit.kind === 'balance') return `an equal share for each ${limit.column}`;
  const { kind, column, value, size } = limit;
  const bound = kind === 'min' ? 'at least' : 'at most';
  const amount = 'count' in size ? counted(size.count, 'row') : `${size.percent}% of the kept rows`;
  if (value !== undefined) return `${bound} ${amount} ${describeSlice(column, value)}`;
  return `${bound} ${amount} ${'count' in size ? 'of' : 'from'} each ${column}`;
}
