import { useMemo } from 'react';
import { isInRows } from '../../protocol/methods/budget.ts';
import {
  budgetWarnings,
  isBudgetWarning,
  labelsOf,
  spendingOf,
} from '../../protocol/methods/intended-budgets.ts';
import { trainingClassSizes } from '../../protocol/methods/labelling.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFunnel } from '../state/screens/funnel.ts';
import { useRun } from '../state/screens/run.ts';

/** How many training rows each class has. */
export function useClassSizes(): number[] {
  const summary = useSummary();
  return useMemo(() => trainingClassSizes(summary), [summary]);
}

/** How many rows Select's method chooses among, as far as that is known yet. */
export function useAvailable(): number {
  const [{ splits }, { steps, fit }] = [useSummary(), useRun()];
  const left = useFunnel(({ funnel, settled }) =>
    settled === steps.length ? funnel?.steps.at(-1)?.left : undefined,
  );
  return fit?.available ?? (left || splits.train);
}

/** About Select's budget. Only the answer knows what tokens or boxes come to, so it has the last word. */
export function useBudgetWarnings(): string[] {
  const { method, selects, budget, ownSize, selection } = useRun();
  const [available, { classes }] = [useAvailable(), labelsOf(useClassSizes())];
  if (!method || !selects || (ownSize && method.choosesSize)) return [];
  if (selection) return selection.warnings.filter((each) => isBudgetWarning(method, each));
  if (!isInRows(budget)) return [];
  return budgetWarnings(method, { ...spendingOf(budget, available), classes });
}
