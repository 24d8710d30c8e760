import { describeCost, formatBudget, type SelectionBudget } from '../../protocol/methods/budget.ts';

/** As the window shows a budget, and as `parseSelectionBudget` reads it back. */
export function describeBudget(budget: SelectionBudget): string {
  return describeCost(formatBudget(budget)) ?? formatBudget(budget);
}
