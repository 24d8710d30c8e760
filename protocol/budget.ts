import { InputError, UsageError } from './errors.ts';
import { counted, formatCount, quoted } from './words.ts';

/** How many rows to keep: a count, or a share of the rows that the method can use. */
export type Budget = { count: number } | { percent: number };

/** Reads "600", "6,000" or "10%". */
export function parseBudget(text: string): Budget {
  const percent = /^(\d*[.,]?\d+)\s*%$/.exec(text.trim());
  if (percent) {
    const value = Number(percent[1].replace(',', '.'));
    if (value > 0 && value <= 100) return { percent: value };
  } else if (/^(\d+|[1-9]\d{0,2}([,_ ]\d{3})+)$/.test(text.trim())) {
    const count = Number(text.replace(/\D/g, ''));
    if (count > 0) return { count };
  }
  throw new UsageError(
    `${quoted(text)} is not a budget. Give a number of rows, such as 600, or a share up to 100%, such as 10%.`,
  );
}

/** Reads "1%, 600, own", where null stands for a method's own size. Commas here only separate. */
export function parseBudgets(text: string): (Budget | null)[] {
  const words = text
    .replace(/\s+%/g, '%')
    .split(/[,;\s]+/)
    .filter(Boolean);
  return (words.length > 0 ? words : ['']).map((word) =>
    word === 'own' ? null : parseBudget(word),
  );
}

export function formatBudget(budget: Budget): string {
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
