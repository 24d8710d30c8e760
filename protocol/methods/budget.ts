import { InputError, UsageError } from '../errors.ts';
import { parseNumber } from '../typed-number.ts';
import { counted, formatCount, quoted } from '../words.ts';

/** How many rows to keep: a count, or a share of the rows that the method can use. */
export type Budget = { count: number } | { percent: number };

/** A selection's budget may also be the most tokens that the kept rows hold between them. */
export type SelectionBudget = Budget | { tokens: number };

const TOKENS = /^(.*?)\s*([kmb]?)\s*tokens?$/is;
const MULTIPLES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, b: 1e9 };

/** Reads what `parseBudget` does, and "50000tokens", "50,000 tokens" or "1.5M tokens". */
export function parseSelectionBudget(text: string): SelectionBudget {
  const [, digits, multiple] = TOKENS.exec(text.trim()) ?? [];
  if (digits === undefined) return parseBudget(text);
  const tokens = Math.round(parseNumber(digits) * MULTIPLES[multiple.toLowerCase()]);
  if (tokens > 0 && (multiple || !digits.includes('.'))) return { tokens };
  throw new UsageError(
    `${quoted(text)} is not a budget. Give a number of tokens, such as 50000tokens.`,
  );
}

/** Reads "600", "6,000" or "10%". */
export function parseBudget(text: string): Budget {
  const [, digits, percentSign] = /^(.*?)(%?)$/s.exec(text.trim()) ?? [];
  const value = parseNumber(digits, percentSign ? 100 : Infinity);
  if (percentSign && value > 0 && value <= 100) return { percent: value };
  // 1.000 may mean one or a thousand.
  if (!percentSign && value > 0 && Number.isInteger(value) && !digits.includes('.'))
    return { count: value };
  throw new UsageError(
    `${quoted(text)} is not a budget. Give a number of rows, such as 600, or a share up to 100%, such as 10%.`,
  );
}

/**
 * In a list that has only commas between its items, these are still one number: 1,500 and 2,5%.
 * So is 10,000, since no budget starts with 0, whereas 100,500 is two.
 */
const LONE_NUMBER = /^(\d,\d{3}|\d{1,2},\d%|0,\d+%)$/;
const SPACED_NUMBER = /^([1-9]\d{0,2}(,\d{3})+|\d{1,2},\d{1,2}%)$/;

/** Tokens may be written with commas and spaces, which would otherwise end the item. */
const LISTED_TOKENS = /(?<![\d.])(\d{1,3}(?:,\d{3})+|[\d.]+)\s*([kmb]?)\s*(?=token)/gi;

/** Reads "1%, 600, 50000tokens, own", where null stands for a method's own size. */
export function parseBudgets(text: string): (SelectionBudget | null)[] {
  const parts = text
    .trim()
    .replace(/\s+%/g, '%')
    .replace(LISTED_TOKENS, (_, digits: string, multiple) => digits.replaceAll(',', '') + multiple)
    .split(/,?[;\s]+/);
  const words = parts
    .flatMap((part) =>
      LONE_NUMBER.test(part) || (parts.length > 1 && SPACED_NUMBER.test(part))
        ? part
        : part.split(/,(?!0\d\d\b)/),
    )
    .filter(Boolean);
  return (words.length > 0 ? words : ['']).map((word) =>
    word === 'own' ? null : parseSelectionBudget(word),
  );
}

export function formatBudget(budget: SelectionBudget): string {
  if ('tokens' in budget) return `${budget.tokens}tokens`;
  return 'count' in budget ? String(budget.count) : `${budget.percent}%`;
}

/** A share is rounded to the nearest row, and is at least one. */
export function budgetRows(budget: Budget, available: number): number {
  if ('percent' in budget) return Math.max(1, Math.round((budget.percent * available) / 100));
  if (budget.count <= available) return budget.count;
  throw new InputError(
    `The budget is ${counted(budget.count, 'row')}, but this method can use only ${formatCount(available)} in the dataset.`,
  );
}
