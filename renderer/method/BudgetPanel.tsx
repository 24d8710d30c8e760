import { useId, type ReactElement } from 'react';
import {
  budgetRows,
  formatBudget,
  parseBudget,
  type Budget,
} from '../../protocol/methods/budget.ts';
import { formatCount, rounded } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { useKept } from '../state/view/masks.ts';
import { useView } from '../state/view/view.ts';
import { Field } from '../ui/Field.tsx';
import { formatShare } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';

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

/** On the sample the truth is known, so the selection can be marked against it. */
function CorruptedKept(): ReactElement | null {
  const [{ corrupted, labels, sourceLabels }, kept] = [useSummary(), useKept()];
  const standing = corrupted?.filter((row) => labels[row] === sourceLabels[row]);
  if (!standing?.length || !kept) return null;
  const count = standing.reduce((sum, row) => sum + kept[row], 0);
  return (
    <p className="small muted numeric">
      Of the {formatCount(standing.length)} corrupted labels
      {standing.length !== corrupted?.length && ' not yet changed'}, {formatCount(count)} are kept.
    </p>
  );
}

export function BudgetPanel(): ReactElement {
  const [{ splits }, help] = [useSummary(), useId()];
  const { method, budget, ownSize, fit, selection } = useRun();
  const { pins } = useSummary().edits;
  const available = fit?.available ?? splits.train;
  const kept = selection?.kept.length;
  const automatic = ownSize && method?.choosesSize === true;
  const rows = automatic ? (kept ?? available) : 'count' in budget ? budget.count : undefined;
  const percent =
    rows !== undefined ? (100 * rows) / available : 'percent' in budget ? budget.percent : 0;

  const setBudget = (chosen: Budget): void => {
    // Refuses a count that the dataset cannot meet.
    budgetRows(chosen, available);
    choose({ budget: chosen, ...(method?.choosesSize && { ownSize: false }) });
  };
  return (
    <Section title="Budget">
      <div className="row">
        <p className="kept-count spacer numeric">
          <strong data-testid="kept-count">{kept === undefined ? '–' : formatCount(kept)}</strong>{' '}
          <span className="muted">
            kept{kept !== undefined && `, ${formatShare(kept / available)}`}
          </span>
        </p>
        <TypedValue
          label="Budget, in rows or percent"
          value={automatic ? '' : formatBudget(budget)}
          aria-describedby={help}
          placeholder="600 or 5%"
          onCommit={(text) => setBudget(parseBudget(text))}
        />
      </div>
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
        Rows to keep: drag, or type a count or a share.
      </p>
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
      {pins.in.length + pins.out.length > 0 && (
        <p className="row small muted">
          <span className="spacer">
            {formatCount(pins.in.length)} pinned in, {formatCount(pins.out.length)} pinned out
          </span>
          <button className="link" onClick={() => useView.setState({ tab: 'pinned' })}>
            List
          </button>
          <button
            className="link"
            onClick={() => void takeStep({ edit: { unpin: [...pins.in, ...pins.out] } })}
          >
            Unpin all
          </button>
        </p>
      )}
      {selection?.weights && (
        <p className="small muted">The kept rows have training weights, which exports carry.</p>
      )}
      <CorruptedKept />
      {!automatic && method?.caution && <p className="small muted">{method.caution}</p>}
    </Section>
  );
}
