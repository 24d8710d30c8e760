/** Writes a filter's expression from what the window shows. */
import type { ColumnFilter, Filter } from '../dataset/filters.ts';

/** These mean something in an expression, so a column of such a name is written in quotes. */
export const OPERATOR_WORDS = /^(and|or|not|in|is|null|true|false|between|i?like)$/i;

export function sqlName(name: string): string {
  const isPlain = /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(name) && !OPERATOR_WORDS.test(name);
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** `subject` is a name or a call. Both ends count, and null leaves one open. */
export function sqlRange(subject: string, low: number | null, high: number | null): string[] {
  if (low !== null && high !== null) return [`${subject} between ${low} and ${high}`];
  return low !== null ? [`${subject} >= ${low}`] : high !== null ? [`${subject} <= ${high}`] : [];
}

export function sqlAmong(column: string, values: string[]): string {
  const [name, filled] = [sqlName(column), values.filter(Boolean).map(sqlText)];
  const among =
    filled.length === 1 ? `${name} = ${filled[0]}` : `${name} in (${filled.join(', ')})`;
  if (filled.length === 0) return values.length > 0 ? `${name} is null` : 'false';
  return filled.length < values.length ? `(${among} or ${name} is null)` : among;
}

function clausesOf(filter: ColumnFilter): string[] {
  const name = sqlName(filter.column);
  if ('low' in filter) return sqlRange(name, filter.low, filter.high);
  if ('values' in filter) return [sqlAmong(filter.column, filter.values)];
  return filter.contains ? [`contains(${name}, ${sqlText(filter.contains)})`] : [];
}

/** Holds for the rows that the filter shows. Empty for a filter that shows them all. */
export function expressionOf({ text, columns }: Filter): string {
  const search = text.trim() ? [`search(${sqlText(text.trim())})`] : [];
  return [...columns.flatMap(clausesOf), ...search].join(' and ');
}
