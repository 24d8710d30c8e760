import { formatBudget, type SelectionBudget } from '../../protocol/methods/budget.ts';
import { counted } from '../../protocol/words.ts';

/** As the window shows a budget, and as `parseSelectionBudget` reads it back. */
export function describeBudget(budget: SelectionBudget): string {
  return 'tokens' in budget ? counted(budget.tokens, 'token') : formatBudget(budget);
}
