import { InputError } from '../../protocol/errors.ts';
import type { Declarations, PerClass, ValuesOf } from '../../protocol/methods/parameters.ts';
import { counted, formatCount, listed, quoted } from '../../protocol/words.ts';
import { positions } from '../compute/order.ts';
import type { Pool } from '../features/pool.ts';
import { labelCounts } from '../features/strata/label-groups.ts';
import { strataOf } from '../features/target.ts';
import { apportion, equalShares, quotasAround, sizesOf } from './quotas.ts';
import { worded } from './reasons.ts';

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
export function valuesByClass(pool: Pool, given: PerClass, what: string): (number | undefined)[] {
  const [{ classNames }, values] = [pool.target, new Map(given)];
  for (const name of values.keys()) {
    if (classNames.includes(name)) continue;
    throw new InputError(
      `${what} is set for ${quoted(name)}, ${worded(pool, 'which is not a class. The classes are')}: ${listed(classNames, 12)}.`,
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
    worded(
      pool,
      `The class budgets add up to ${counted(total, 'row')}, with ${formatCount(free)} more in the other classes, which cannot make a budget of ${formatCount(budget)}.`,
    ),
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

/** Those that pins or limits have moved from what the method `proposed`, by the curator's shares. */
function movedShares({ target }: Pool, kept: Int32Array, proposed: Int32Array): string[] {
  if (kept.length !== proposed.length) return [];
  const [counts, set] = [kept, proposed].map((rows) => sizesOf(strataOf(target, rows)));
  return target.classNames.flatMap((name, at) =>
    counts[at] === set[at] ? [] : `${name} (${formatCount(counts[at])} of ${formatCount(set[at])})`,
  );
}

/** Where a row has several labels, each of them counts, and one that is lost is always named. */
function shortShares({ size, target }: Pool, kept: Int32Array): string[] {
  const [counts, totals] = [kept, positions(size)].map((rows) => labelCounts(target, rows));
  const namesLost = target.values && kept.length >= totals.filter((total) => total > 0).length;
  return Array.from(totals).flatMap((total, at) => {
    const due = (kept.length * total) / size;
    const isShort = due >= FEWEST_DUE && counts[at] < due / 2;
    if (!isShort && !(namesLost && total > 0 && counts[at] === 0)) return [];
    return `${target.classNames[at]} (${formatCount(counts[at])} of ${formatCount(Math.max(1, due))})`;
  });
}

/**
 * Names the classes that `kept` leaves under half of their share. Where the curator set the shares,
 * it names those that pins or limits have moved from what the method `proposed`.
 */
export function classBudgetWarnings(
  pool: Pool,
  kept: Int32Array,
  proposed: Int32Array,
  budgets: Partial<ClassBudgets>,
): string[] {
  const [opening, named] = setsClassBudgets(budgets)
    ? [
        worded(pool, 'Pins and limits come before class budgets, and have changed these'),
        movedShares(pool, kept, proposed),
      ]
    : ['Under half of their proportional share', shortShares(pool, kept)];
  return named.length > 0 ? [`${opening}: ${listed(named)}.`] : [];
}
