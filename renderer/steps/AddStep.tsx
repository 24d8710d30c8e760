import { Plus } from 'lucide-react';
import { useId, useState, type ReactElement } from 'react';
import { useActions } from '../state/commands/actions.ts';
import { insertStep, useSteps } from '../state/screens/steps.ts';

/** The kinds of step, in a menu beside its button. */
export function AddStep(): ReactElement {
  const [kinds, id, [top, setTop]] = [useSteps((state) => state.kinds), useId(), useState(0)];
  useActions(
    kinds.map(({ id: kind, title, unavailable }) => ({
      title: `Add a step: ${title}`,
      disabled: unavailable !== null,
      run: () => insertStep({ kind }),
    })),
  );
  return (
    <>
      <button
        className="row add-step"
        title="Filter or clean the rows before the method chooses among them"
        popoverTarget={id}
        onClick={({ currentTarget }) => setTop(currentTarget.getBoundingClientRect().bottom + 4)}
      >
        <Plus /> Add a step
      </button>
      <div
        id={id}
        className="step-menu"
        popover="auto"
        role="group"
        aria-label="Kinds of step"
        style={{ top, maxHeight: `calc(100vh - ${top + 12}px)` }}
      >
        {kinds.map(({ id: kind, title, summary, unavailable }) => (
          <button
            key={kind}
            disabled={unavailable !== null}
            popoverTarget={id}
            popoverTargetAction="hide"
            onClick={() => insertStep({ kind })}
          >
            <strong>{title}</strong> <span className="small muted">{unavailable ?? summary}</span>
          </button>
        ))}
      </div>
    </>
  );
}
