/** What the steps have done to rows, for the views that show it. */
import type { StepResult } from '../../../protocol/steps/steps.ts';
import { useSummary } from '../dataset/dataset.ts';
import { rememberLast } from '../newest.ts';
import { useFunnel } from '../screens/funnel.ts';
import { useChosenStep } from '../screens/steps.ts';
import { useView } from './view.ts';

const withCorrections = rememberLast((labels: Int32Array, ...results: StepResult[]) => {
  const shown = labels.slice();
  for (const { corrected, correctedTo } of results)
    corrected.forEach((row, at) => (shown[row] = correctedTo[at]));
  return shown;
});

/** Each row's label. On the Select screen it is the one that an export writes, after the steps. */
export function useLabels(): Int32Array {
  const [{ labels }, isSelect] = [useSummary(), useView((view) => view.screen === 'select')];
  return useFunnel(({ funnel }) => {
    const correcting = funnel?.steps.filter(({ corrected }) => corrected.length > 0) ?? [];
    return isSelect && correcting.length > 0 ? withCorrections(labels, ...correcting) : labels;
  });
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
