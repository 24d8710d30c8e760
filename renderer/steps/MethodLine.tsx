import type { ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { describeBudget } from '../method/budget-words.ts';
import { useFunnel } from '../state/screens/funnel.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { useChosenStep } from '../state/screens/steps.ts';
import { showStep } from '../state/view/view.ts';
import { FunnelLine } from './FunnelLine.tsx';

/** The end of the funnel: how many rows are kept. */
export function MethodLine(): ReactElement {
  const { method, selects, budget, ownSize, selection, answered, failure } = useRun();
  const [isChosen, stepFailed] = [useChosenStep() === null, useFunnel(({ failure }) => !!failure)];
  const size = ownSize && method?.choosesSize ? '' : `, ${describeBudget(budget)}`;
  return (
    <FunnelLine
      name={selects ? `Select: ${method?.title ?? ''}${size}` : 'Select: off (keep all)'}
      count={
        failure
          ? stepFailed
            ? '–'
            : failure.cancelled
              ? 'cancelled'
              : 'failed'
          : selection
            ? formatCount(selection.kept.length)
            : '…'
      }
      isBusy={!answered && !failure}
      isChosen={isChosen}
      onChoose={() => showStep(null)}
      power={{
        help: 'With the method switched off, every row that the steps leave is kept.',
        isOn: selects,
        onChange: (isOn) => choose({ selects: isOn }),
      }}
      fault={failure && !failure.cancelled && !stepFailed ? failure.message : undefined}
    />
  );
}
