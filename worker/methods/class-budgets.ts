import { InputError } from '../../protocol/errors.ts';
import type { Declarations, PerClass, ValuesOf } from '../../protocol/methods/parameters.ts';
import { counted, formatCount, listed, quoted } from '../../protocol/words.ts';
import type { Pool } from '../features/pool.ts';
import { apportion, equalShares, quotasAround, sizesOf } from './quotas.ts';

/** A class that is due fewer rows than this can fall short by rounding alone. */
const FEWEST_DUE = 4;

/** For a method that fills each class on its own. It passes their values to `classQuotas`. */
export const classBudgetParameters = {
  balance: {
    type: 'choice',
    title: 'Class budgets',
    help: 'Share the budget in proportion to the classes, or equally as far as their rows allow.',
    stage: 'select',
    default: 'proportional',
    choices: ['proportional', 'balanced'],
  },
  quota: {
    type: 'per-class',
    title: 'Rows of a class',
    help: 'How many rows to keep of a class. The other classes share the rest of the budget.',
    stage: 'select',
    default: [],
  },
} as const satisfies Declarations;

export type ClassBudgets = ValuesOf<typeof classBudgetParameters>;

/** A per-class parameter's value for each class, where it has one. */
export function valuesByClass(
  { target: { classNames } }: Pool,
  given: PerClass,
  what: string,
): (number | undefined)[] {
  const values = new Map(given);
  for (const name of values.keys()) {
    if (classNames.includes(name)) continue;
    throw new InputError(
      `${what} is set for ${quoted(name)}, which is not a class. The classes are: ${listed(classNames, 12)}.`,
    );
  }
  return classNames.map((name) => values.get(name));
}

/** The curator's own count for each group, where there is one. They must fit the budget. */
export function typedQuotas(
  pool: Pool,
  sizes: number[],
  budget: number,
  quota: PerClass,
): (number | undefined)[] {
  const typed = valuesByClass(pool, quota, 'A number of rows');
  const counts = sizes.map((size, at) =>
    typed[at] === undefined ? undefined : Math.min(size, Math.round(typed[at])),
  );
  const total = counts.reduce((sum: number, count) => sum + (count ?? 0), 0);
  const free = sizes.reduce((sum, size, at) => sum + (counts[at] === undefined ? size : 0), 0);
  if (total <= budget && total + free >= budget) return counts;
  throw new InputError(
    `The class budgets add up to ${counted(total, 'row')}, with ${formatCount(free)} more in the other classes, which cannot make a budget of ${formatCount(budget)}.`,
  );
}

/** How many rows to take from each of `groups`: the pool's classes, or its `strataOf`. */
export function classQuotas(
  pool: Pool,
  groups: Int32Array[],
  budget: number,
  { balance, quota }: ClassBudgets,
): number[] {
  const sizes = sizesOf(groups);
  return quotasAround(
    budget,
    sizes,
    typedQuotas(pool, sizes, budget, quota),
    balance === 'balanced' ? equalShares : apportion,
  );
}

export function setsClassBudgets({ balance, quota = [] }: Partial<ClassBudgets>): boolean {
  return balance === 'balanced' || quota.length > 0;
}

/**
 * Names the classes that `kept` leaves under half of their share. Where the curator set the shares,
 * it names those that pins or limits have moved from what the method `proposed`.
 */
export function classBudgetWarnings(
  { size, target: { labels, classNames, members } }: Pool,
  kept: Int32Array,
  proposed: Int32Array,
  budgets: Partial<ClassBudgets>,
): string[] {
  const countsIn = (rows: Int32Array): Int32Array => {
    const counts = new Int32Array(classNames.length);
    for (let at = 0; at < rows.length; at++) if (labels[rows[at]] >= 0) counts[labels[rows[at]]]++;
    return counts;
  };
  const [counts, set] = [countsIn(kept), setsClassBudgets(budgets) && countsIn(proposed)];
  if (set && kept.length !== proposed.length) return [];
  const named = classNames.flatMap((name, label) => {
    const due = set ? set[label] : (kept.length * members[label].length) / size;
    const isOff = set ? counts[label] !== due : due >= FEWEST_DUE && counts[label] < due / 2;
    return isOff ? `${name} (${formatCount(counts[label])} of ${formatCount(due)})` : [];
  });
  const opening = set
    ? 'Pins and limits come before class budgets, and have changed these'
    : 'Under half of their proportional share';
  return named.length > 0 ? [`${opening}: ${listed(named)}.`] : [];
}
