import { useId, type ReactElement } from 'react';
import {
  budgetRows,
  costOf,
  isInRows,
  parseSelectionBudget,
  type SelectionBudget,
} from '../../protocol/methods/budget.ts';
import { counted, rounded } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { Field } from '../ui/Field.tsx';
import { Warnings } from '../ui/Notice.tsx';
import { formatShare } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';
import { describeBudget } from './budget-words.ts';
import { KeptCost, KeptCount, KeptFacts } from './KeptFacts.tsx';
import { Limits } from './Limits.tsx';
import { useAvailable, useBudgetWarnings } from './use-budget-warnings.ts';

const SLIDER_STEPS = 200;
const TICKS = [1, 10, 25, 50, 100];

/** The slider runs on the square root, which gives small budgets the room that they need. */
function positionOf(percent: number): number {
  return Math.sqrt(percent / 100);
}

function percentAt(step: number): number {
  const percent = 100 * (step / SLIDER_STEPS) ** 2;
  return rounded(percent, percent < 10 ? 2 : 3);
}

/** In place of the budget, while the method is switched off. */
export function CleanedPanel(): ReactElement {
  return (
    <Section title="Kept">
      <KeptCount available={useSummary().splits.train} />
      <KeptFacts />
      <Limits />
    </Section>
  );
}

export function BudgetPanel(): ReactElement {
  const [{ language, task }, help] = [useSummary(), useId()];
  const { steps, method, budget, ownSize, fit, selection } = useRun();
  const [available, warnings] = [useAvailable(), useBudgetWarnings()];
  const automatic = ownSize && method?.choosesSize === true;
  const unit = !automatic && !isInRows(budget) && costOf(budget).unit;
  const shownUnit = unit || (task === 'detection' && 'boxes');
  const measured = selection?.kept.length ?? (automatic ? available : 0);
  const rows = automatic || unit ? measured : 'count' in budget ? budget.count : undefined;
  const percent =
    rows !== undefined ? (100 * rows) / available : 'percent' in budget ? budget.percent : 0;

  const setBudget = (chosen: SelectionBudget): void => {
    // Refuses a count that the dataset cannot meet.
    if (isInRows(chosen)) budgetRows(chosen, available);
    else if ('tokens' in chosen && !language)
      throw new Error('The dataset has no text, so it has no tokens to count.');
    else if ('boxes' in chosen && task !== 'detection')
      throw new Error('A budget in boxes is for object detection.');
    choose({ budget: chosen, ...(method?.choosesSize && { ownSize: false }) });
  };
  const pool =
    steps.length > 0 && `A share is of the ${fit ? counted(available, 'row') : 'rows'} left.`;
  return (
    <Section title="Budget">
      <div className={unit ? 'row budget-line with-unit' : 'row budget-line'}>
        <KeptCount available={available} />
        <TypedValue
          label="Budget, in rows or percent"
          value={automatic ? '' : describeBudget(budget)}
          aria-describedby={help}
          placeholder="600 or 5%"
          onCommit={(text) => setBudget(parseSelectionBudget(text))}
        />
      </div>
      {shownUnit && <KeptCost unit={shownUnit} />}
      <div className="budget-slider">
        <input
          type="range"
          aria-label="Budget"
          aria-describedby={help}
          aria-valuetext={formatShare(percent / 100)}
          min={0}
          max={SLIDER_STEPS}
          value={Math.round(SLIDER_STEPS * positionOf(percent))}
          onChange={({ target }) =>
            setBudget({ percent: percentAt(Math.max(1, target.valueAsNumber)) })
          }
        />
        <div className="budget-ticks" aria-hidden>
          {TICKS.map((tick) => (
            <span key={tick} style={{ left: `${100 * positionOf(tick)}%` }}>
              {tick}%
            </span>
          ))}
        </div>
      </div>
      <p id={help} className="help">
        {language || task === 'detection'
          ? `Drag, or type a count, a share or ${task === 'detection' ? '500 boxes' : '50k tokens'}.`
          : 'Rows to keep: drag, or type a count or a share.'}{' '}
        {pool}
      </p>
      <Warnings warnings={warnings} />
      {method?.choosesSize && (
        <Field
          label={`Let ${method.title} choose the size`}
          help="Setting a budget turns this off."
        >
          <input
            type="checkbox"
            checked={ownSize}
            onChange={({ target }) => choose({ ownSize: target.checked })}
          />
        </Field>
      )}
      <KeptFacts />
      {!automatic && warnings.length === 0 && method?.caution && (
        <p className="small muted">{method.caution}</p>
      )}
      <Limits />
    </Section>
  );
}
