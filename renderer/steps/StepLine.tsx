import { TriangleAlert } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactElement, type ReactNode } from 'react';
import type { RecipeStep, StepResult } from '../../protocol/steps/steps.ts';
import { formatCount } from '../../protocol/words.ts';
import { useRun } from '../state/screens/run.ts';
import { moveStep, removeStep, switchStep, useChosenStep } from '../state/screens/steps.ts';
import { showStep } from '../state/view/view.ts';
import { formatLoss, FunnelLine } from './FunnelLine.tsx';
import { useStep, type StepState } from './use-step.ts';

function changeOf({ dropped, corrected }: StepResult): string {
  const fixes = corrected.length > 0 ? [`${formatCount(corrected.length)} corrected`] : [];
  const losses = dropped.length > 0 || fixes.length === 0 ? [formatLoss(dropped.length)] : [];
  return [...losses, ...fixes].join(', ');
}

function countOf({ result, isSettled, isSliding, failure, isBlocked }: StepState): ReactNode {
  if (failure) return failure.cancelled ? 'cancelled' : <span className="failed">failed</span>;
  if (isBlocked) return '–';
  if (!result || !(isSettled || isSliding)) return '…';
  if (result.unchecked) return <span className="unchecked">not checked</span>;
  return (
    <>
      {result.warnings.length > 0 && <TriangleAlert role="img" aria-label="Has a warning" />}
      {changeOf(result)}
    </>
  );
}

interface Props {
  step: RecipeStep;
  at: number;
  /** The position of the step that is being dragged. */
  dragged: number | null;
  setDragged(at: number | null): void;
  focus(at: number): void;
}

const DIRECTIONS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

export function StepLine({ step, at, dragged, setDragged, focus }: Props): ReactElement {
  const [state, chosen, [isOver, setOver]] = [useStep(step, at), useChosenStep(), useState(false)];
  const { title, failure, isSettled, isBlocked } = state;
  const count = useRun((run) => run.steps.length);
  const press = (event: KeyboardEvent): void => {
    const direction = event.altKey ? DIRECTIONS[event.key] : undefined;
    if (!direction && event.key !== 'Delete') return;
    // The same keys move the chosen step from anywhere else.
    event.stopPropagation();
    event.preventDefault();
    if (direction) moveStep(at, at + direction);
    else removeStep(at);
    focus(direction ? at + direction : Math.min(at, count - 2));
  };
  const isTarget = dragged !== null && dragged !== at;
  return (
    <FunnelLine
      name={title}
      count={step.off && !failure ? 'off' : countOf(state)}
      isBusy={!isSettled && !step.off && !failure && !isBlocked}
      isChosen={chosen === at}
      onChoose={() => showStep(at)}
      power={{
        help: 'A step that is switched off keeps its settings and does nothing.',
        isOn: !step.off,
        onChange: (isOn) => switchStep(at, isOn),
      }}
      fault={failure && !failure.cancelled ? failure.message : undefined}
      onKeyDown={press}
      draggable
      data-drop={isTarget && isOver ? (dragged < at ? 'after' : 'before') : undefined}
      onDragStart={({ dataTransfer }) => {
        dataTransfer.setData('application/x-winnow-step', title);
        setDragged(at);
      }}
      onDragEnd={() => setDragged(null)}
      onDragOver={(event) => {
        if (isTarget) event.preventDefault();
        setOver(isTarget);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={() => {
        setOver(false);
        if (isTarget) moveStep(dragged, at);
      }}
    />
  );
}
