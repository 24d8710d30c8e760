import { isInRows, parseBudgets, type Budget } from '../../protocol/methods/budget.ts';
import { budgetWarnings, labelsOf, spendingOf } from '../../protocol/methods/intended-budgets.ts';
import { useClassSizes } from '../method/use-budget-warnings.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useComparison } from '../state/screens/comparison.ts';
import { useOfferedMethods } from '../state/screens/offered.ts';

/** What a budget in tokens or boxes comes to is known only once it has run. */
function budgetsInRows(text: string): Budget[] {
  try {
    return parseBudgets(text).flatMap((budget) => (budget && isInRows(budget) ? budget : []));
  } catch {
    // A project file may hold any text. Running the comparison says what is wrong with it.
    return [];
  }
}

/** One for each ticked method that some of the budgets are far from suiting. */
export function useRangeWarnings(): string[] {
  const [{ methods, budgets }, offered] = [useComparison(), useOfferedMethods()];
  const [{ splits }, { classes }] = [useSummary(), labelsOf(useClassSizes())];
  const uses = budgetsInRows(budgets).map((each) => ({
    ...spendingOf(each, splits.train),
    classes,
  }));
  return offered
    .filter(({ id, unavailable }) => methods.includes(id) && !unavailable)
    .flatMap((method) => budgetWarnings(method, ...uses));
}
