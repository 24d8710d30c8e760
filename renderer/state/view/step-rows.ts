/** What the steps have done to rows, for the views that show it. */
import type { StepResult } from '../../../protocol/steps/steps.ts';
import { relabelled, type RowLabels } from '../../labels/row-labels.ts';
import { useSummary } from '../dataset/dataset.ts';
import { rememberLast } from '../newest.ts';
import { useFunnel } from '../screens/funnel.ts';
import { useChosenStep } from '../screens/steps.ts';
import { useView } from './view.ts';

const withCorrections = rememberLast((given: RowLabels, ...results: StepResult[]) =>
  results.reduce(
    (shown, { corrected: rows, correctedTo: classes, correctedLabels: spellings }) =>
      relabelled(shown, { rows, classes, spellings }),
    given,
  ),
);

/** Each row's label. On the Select screen it is the one that an export writes, after the steps. */
export function useRowLabels(): RowLabels {
  const [labels, isSelect] = [useSummary(), useView((view) => view.screen === 'select')];
  return useFunnel(({ funnel }) => {
    const correcting = funnel?.steps.filter(({ corrected }) => corrected.length > 0) ?? [];
    return isSelect && correcting.length > 0 ? withCorrections(labels, ...correcting) : labels;
  });
}

/** Each row's class, or else its stratum. */
export function useLabels(): Int32Array {
  return useRowLabels().labels;
}

const rowsOfStep = rememberLast(({ dropped, corrected }: StepResult, rowCount: number) => {
  const mask = new Uint8Array(rowCount);
  for (const rows of [dropped, corrected]) for (const row of rows) mask[row] = 1;
  return mask;
});

/** 1 for each row that the chosen step drops or corrects. Null unless it has checked the rows. */
export function useStepRows(): Uint8Array | null {
  const [at, { rowCount }] = [useChosenStep(), useSummary()];
  const result = useFunnel(({ funnel }) => (at === null ? undefined : funnel?.steps.at(at)));
  return result && !result.off && !result.unchecked ? rowsOfStep(result, rowCount) : null;
}
