import type { ReactElement } from 'react';
import { describeLimit } from '../../protocol/methods/limits.ts';
import { activeSteps } from '../../protocol/steps/steps.ts';
import { BudgetWarnings } from '../experiment/BudgetWarnings.tsx';
import { describeBudget } from '../method/budget-words.ts';
import { useBudgetWarnings } from '../method/use-budget-warnings.ts';
import { useFunnel } from '../state/screens/funnel.ts';
import { currentRun, useRun } from '../state/screens/run.ts';
import { useSteps } from '../state/screens/steps.ts';
import { showScreen } from '../state/view/view.ts';
import { Section } from '../ui/Section.tsx';

/** What Select is set to, which is what a comparison of the recipe runs. */
export function RecipeSummary(): ReactElement {
  const [{ steps, method, selects }, { funnel, settled }] = [useRun(), useFunnel()];
  const [{ budget, limits = [], pins }, { kinds }] = [currentRun(), useSteps()];
  const titleOf = (at: number): string =>
    (at < settled ? funnel?.steps[at]?.title : undefined) ??
    kinds.find(({ id }) => id === steps[at].kind)?.title ??
    steps[at].kind;
  const warnings = useBudgetWarnings();
  const size = budget ? describeBudget(budget) : 'its own size';
  return (
    <Section
      title="Recipe"
      aside={
        <button className="link small" onClick={() => showScreen('select')}>
          Change in Select
        </button>
      }
    >
      {steps.length > 0 && (
        <ol className="recipe-steps">
          {steps.map(({ off }, at) => (
            <li key={at} className={off ? 'muted' : undefined}>
              {titleOf(at)}
              {off && ' (off)'}
            </li>
          ))}
        </ol>
      )}
      <p className="wrapping">
        {selects
          ? [`Select: ${method?.title ?? ''}`, size, ...limits.map(describeLimit)].join(', ')
          : 'No method: every row that is left is kept.'}
      </p>
      <BudgetWarnings kind="compare" warnings={warnings} />
      <p className="help">
        {activeSteps(steps).length > 0
          ? 'It runs whole, and with each step switched off.'
          : 'Add steps in Select to learn whether they help.'}
        {pins && ' Your pins are left out, since they may name held-out rows.'}
      </p>
    </Section>
  );
}
