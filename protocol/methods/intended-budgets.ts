/** The budgets that a method is meant for, and the warning about one that is far from them. */
import { formatCount, rounded } from '../words.ts';
import { budgetRows, type Budget } from './budget.ts';
import type { IntendedBudgets, MethodInfo, MethodKind } from './method.ts';

/** A budget is far from the range at this many times its end. Shares are compared by their odds. */
const FAR = 3;
/** The warning lists at most this many budgets. */
const MOST_LISTED = 4;

/** One use of a method. A figure that is not known yet is left out, and then nothing is said. */
export interface Spending {
  /** The rows that are kept, or are in a batch or an epoch. */
  rows?: number;
  /** Of the rows, or the weights, that the method chooses among. */
  percent?: number;
  /** How many rows have a label already, where more are to be labelled. */
  labels?: number;
  /** How many classes have a row. */
  classes?: number;
}

type Declared = Pick<MethodInfo, 'title' | 'kind' | 'intendedBudgets'>;

const ofKept = { percent: 'of the rows', rows: 'rows', 'per-class': 'rows a class' };
const ofLabels = { ...ofKept, rows: 'rows a batch', 'per-class': 'labels a class' };
const nouns: Record<MethodKind, typeof ofKept> = {
  subset: ofKept,
  queue: ofLabels,
  'pseudo-labels': ofLabels,
  schedule: { ...ofKept, percent: 'of the rows an epoch', rows: 'rows an epoch' },
  model: { ...ofKept, percent: 'of the weights', rows: 'weights' },
};

/** What a budget comes to among so many rows. */
export function spendingOf(budget: Budget, available: number | undefined): Spending {
  if ('percent' in budget) return { ...budget, rows: available && budgetRows(budget, available) };
  return { rows: budget.count, percent: available && (100 * budget.count) / available };
}

/** The labels that classes of these sizes hold. */
export function labelsOf(classSizes: number[]): Required<Pick<Spending, 'labels' | 'classes'>> {
  const filled = classSizes.filter((size) => size > 0);
  return { labels: filled.reduce((sum, size) => sum + size, 0), classes: filled.length };
}

function amountOf({ unit, needsClasses }: IntendedBudgets, spending: Spending): number | undefined {
  const { rows, percent, labels = rows, classes = 0 } = spending;
  if (classes < 2 && (needsClasses || unit === 'per-class')) return undefined;
  if (unit === 'per-class') return labels && labels / classes;
  return unit === 'rows' ? rows : percent;
}

function isFar({ unit, least, most }: IntendedBudgets, amount: number): boolean {
  const scaled = (value: number): number => (unit === 'percent' ? value / (100 - value) : value);
  return (
    (least !== undefined && FAR * scaled(amount) < scaled(least)) ||
    (most !== undefined && scaled(amount) > FAR * scaled(most))
  );
}

function spelled({ unit }: IntendedBudgets, amount: number): string {
  const digits = amount < 10 ? String(rounded(amount, 2)) : formatCount(amount);
  return unit === 'percent' ? `${digits}%` : digits;
}

/** Such as "at least 50% of the rows"; null for a method that suits any budget. */
export function describeIntendedBudgets({ kind, intendedBudgets: range }: Declared): string | null {
  if (!range) return null;
  const [least, most] = [range.least, range.most].map((end) => end && spelled(range, end));
  const ends =
    least && most ? `${least} to ${most}` : least ? `at least ${least}` : `up to ${most}`;
  return `${ends} ${nouns[kind][range.unit]}`;
}

function openingOf({ title }: Declared): string {
  return `${title} is meant for `;
}

/** One warning for all the uses that are far from the method's range; none if no use is. */
export function budgetWarnings(method: Declared, ...uses: Spending[]): string[] {
  const range = method.intendedBudgets;
  if (!range) return [];
  const far = uses
    // Where every row is taken, the method has chosen nothing.
    .filter(({ percent = 0 }) => percent < 100)
    .flatMap((use) => amountOf(range, use) || [])
    .filter((amount) => isFar(range, amount))
    .sort((a, b) => a - b);
  const names = [...new Set(far.map((amount) => spelled(range, amount)))];
  const last = names.pop();
  if (last === undefined) return [];
  const given =
    names.length >= MOST_LISTED
      ? `${names[0]} to ${last}`
      : [names.join(', ') || [], last].flat().join(' or ');
  return [`${openingOf(method)}${describeIntendedBudgets(method)}, not ${given}. ${range.advice}`];
}

/** For a simulation, which is a fair trial if either end of its curve is near the range. */
export function simulationWarnings(
  method: Declared,
  { batch, labels, classes }: { batch: number; labels: number; classes: number },
): string[] {
  const [first, last] = [Math.min(batch, labels), labels].map((count) =>
    budgetWarnings(method, { rows: Math.min(batch, labels), labels: count, classes }),
  );
  return first.length > 0 ? last : [];
}

/** Tells it from a result's other warnings, since the window shows it beside the budget. */
export function isBudgetWarning(method: Declared | null | undefined, warning: string): boolean {
  return method ? warning.startsWith(openingOf(method)) : false;
}
