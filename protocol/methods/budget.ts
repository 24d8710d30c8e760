import { InputError, UsageError } from '../errors.ts';
import { parseNumber } from '../typed-number.ts';
import { counted, formatCount, quoted } from '../words.ts';

/** How many rows to keep: a count, or a share of the rows that the method can use. */
export type Budget = { count: number } | { percent: number };

/** A selection's budget may also be the most tokens, or boxes, that the kept rows hold between them. */
export type SelectionBudget = Budget | { tokens: number } | { boxes: number };

export type CostUnit = 'tokens' | 'boxes';

/** A budget that is not in rows. */
export interface Cost {
  unit: CostUnit;
  most: number;
}

const unitWords: Record<CostUnit, { one: string; example: number }> = {
  tokens: { one: 'token', example: 50_000 },
  boxes: { one: 'box', example: 500 },
};

const COST = /^(.*?)\s*([kmb]?)\s*(?:(tokens?)|box(?:es)?)$/is;
const MULTIPLES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, b: 1e9 };

export function isInRows(budget: SelectionBudget): budget is Budget {
  return 'count' in budget || 'percent' in budget;
}

export function costOf(budget: Exclude<SelectionBudget, Budget>): Cost {
  return 'tokens' in budget
    ? { unit: 'tokens', most: budget.tokens }
    : { unit: 'boxes', most: budget.boxes };
}

/** Such as "1 box" or "50,000 tokens". */
export function countedIn(unit: CostUnit, count: number): string {
  return counted(count, unitWords[unit].one, unit);
}

/** A budget in tokens or boxes, as `formatBudget` wrote it, for people; undefined for any other. */
export function describeCost(budget: string): string | undefined {
  const [, digits, unit] = /^(\d+)(tokens|boxes)$/.exec(budget) ?? [];
  return unit && countedIn(unit as CostUnit, Number(digits));
}

/** Reads what `parseBudget` does, and "50000tokens", "1.5M tokens" or "2,500 boxes". */
export function parseSelectionBudget(text: string): SelectionBudget {
  const [, digits, multiple, isTokens] = COST.exec(text.trim()) ?? [];
  if (digits === undefined) return parseBudget(text);
  const most = Math.round(parseNumber(digits) * MULTIPLES[multiple.toLowerCase()]);
  if (most > 0 && (multiple || !digits.includes('.')))
    return isTokens ? { tokens: most } : { boxes: most };
  const unit = isTokens ? 'tokens' : 'boxes';
  throw new UsageError(
    `${quoted(text)} is not a budget. Give a number of ${unit}, such as ${unitWords[unit].example}${unit}.`,
  );
}

/** Reads "600", "6,000", "600 pictures" or "10%". */
export function parseBudget(text: string): Budget {
  const [, digits, percentSign] =
    /^(.*?)(?:(%)|\s*(?:pictures?|images?))?$/is.exec(text.trim()) ?? [];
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

/** A number with a unit may be written with commas and spaces, which would otherwise end the item. */
const WITH_UNIT =
  /(?<![\d.])(\d{1,3}(?:,\d{3})+|[\d.]+)\s*([kmb]?)\s*(?=token|box|picture|image)/gi;

/** Reads "1%, 600, 50000tokens, own", where null stands for a method's own size. */
export function parseBudgets(text: string): (SelectionBudget | null)[] {
  const parts = text
    .trim()
    .replace(/\s+%/g, '%')
    .replace(WITH_UNIT, (_, digits: string, multiple) => digits.replaceAll(',', '') + multiple)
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
  if (isInRows(budget)) return 'count' in budget ? String(budget.count) : `${budget.percent}%`;
  const { most, unit } = costOf(budget);
  return `${most}${unit}`;
}

/** A share is rounded to the nearest row, and is at least one. */
export function budgetRows(budget: Budget, available: number): number {
  if ('percent' in budget) return Math.max(1, Math.round((budget.percent * available) / 100));
  if (budget.count <= available) return budget.count;
  throw new InputError(
    `The budget is ${counted(budget.count, 'row')}, but this method can use only ${formatCount(available)} in the dataset.`,
  );
}

/** What a selection's rows hold, such as "498 boxes"; empty where it counts neither unit. */
export function describeHeld(selection: Partial<Record<CostUnit, number>>): string {
  return (Object.keys(unitWords) as CostUnit[])
    .flatMap((unit) => (selection[unit] === undefined ? [] : countedIn(unit, selection[unit])))
    .join(' and ');
}
