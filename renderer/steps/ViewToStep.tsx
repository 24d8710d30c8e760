import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import { insertStep } from '../state/screens/steps.ts';
import { clearFilters } from '../state/view/view.ts';
import { useShownCondition } from './use-shown-condition.ts';

/** Plain `not` would also drop the rows for which the condition is null, and those are not shown. */
function negated(where: string): string {
  return /^search\('([^']|'')*'\)$/.test(where) ? `not ${where}` : `(${where}) is not true`;
}

/** Makes a filter step of whatever narrows the view. */
export function ViewToStep(): ReactElement | null {
  const { where, obstacle } = useShownCondition();
  const offers = [
    { words: 'Keep only matches', title: 'keep only the rows shown', condition: where },
    { words: 'Drop matches', title: 'drop the rows shown', condition: negated(where) },
  ].map(({ words, title, condition }) => ({
    words,
    hint: obstacle ?? `Adds the step Filter: ${condition}`,
    title: `Make a step of the filters: ${title}`,
    disabled: !where || obstacle !== undefined,
    run(): void {
      clearFilters();
      insertStep({ kind: 'filter', parameters: { where: condition } });
    },
  }));
  useActions(offers);
  if (!where) return null;
  return (
    <span className="row view-to-step" role="group" aria-label="Make a step of the filters">
      {offers.map(({ words, hint, disabled, run }) => (
        <button key={words} className="button" title={hint} disabled={disabled} onClick={run}>
          <Plus /> {words}
        </button>
      ))}
    </span>
  );
}
