/** Adding, changing and arranging the steps that run before the method. */
import { useEffect } from 'react';
import type { ParameterValue } from '../../../protocol/methods/parameters.ts';
import type { FilterName, OfferedStep, RecipeStep } from '../../../protocol/steps/steps.ts';
import { call } from '../../engine/client.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { openDataset, useSummary } from '../dataset/dataset.ts';
import { showError } from '../jobs.ts';
import { showStep, useView } from '../view/view.ts';
import { choose, useRun } from './run.ts';

interface StepsState {
  kinds: OfferedStep[];
  /** What a filter can name. The label comes first, where there is one. */
  names: FilterName[];
  /** The step that was removed last, which can be put back among the steps that it `left`. */
  removed: { step: RecipeStep; at: number; left: RecipeStep[] } | null;
}

export const useSteps = datasetStore<StepsState>(() => ({ kinds: [], names: [], removed: null }));

/** Keeps the offer up to date with the edits, which can give a dataset its first labels. */
export function useStepOffer(): void {
  const editsKey = useSummary().edits.key;
  useEffect(() => {
    const leaving = new AbortController();
    call(openDataset().handle.id, 'offeredSteps', {}, leaving).then(
      ({ steps, names }) => useSteps.setState({ kinds: steps, names }),
      showError,
    );
    return () => leaving.abort();
  }, [editsKey]);
}

/** The position of the step on show; null while the method is. */
export function useChosenStep(): number | null {
  const count = useRun((run) => run.steps.length);
  return useView(({ step, screen }) =>
    screen === 'select' && step !== null && step < count ? step : null,
  );
}

export function insertStep(step: RecipeStep, at = useRun.getState().steps.length): void {
  choose({ steps: useRun.getState().steps.toSpliced(at, 0, step) });
  showStep(at);
}

export function removeStep(at: number): void {
  const { steps } = useRun.getState();
  const left = steps.toSpliced(at, 1);
  useSteps.setState({ removed: { step: steps[at], at, left } });
  showStep(null);
  choose({ steps: left });
}

export function moveStep(from: number, to: number): void {
  const { steps } = useRun.getState();
  if (to === from || to < 0 || to >= steps.length) return;
  choose({ steps: steps.toSpliced(from, 1).toSpliced(to, 0, steps[from]) });
  showStep(to);
}

export function switchStep(at: number, isOn: boolean): void {
  const { steps } = useRun.getState();
  const { off, ...step } = steps[at];
  choose({ steps: steps.with(at, isOn ? step : { ...step, off: true }) });
}

/** Undefined puts the default back. A step that has gone while its file was copied is left alone. */
export function setStepValue(
  { at, kind }: { at: number; kind: string },
  name: string,
  value: ParameterValue | undefined,
  isSliding = false,
): void {
  const { steps } = useRun.getState();
  if (steps.at(at)?.kind !== kind) return;
  const { [name]: replaced, ...others } = steps[at].parameters ?? {};
  const parameters = value === undefined ? others : { ...others, [name]: value };
  choose({ steps: steps.with(at, { ...steps[at], parameters }) }, isSliding ? at : null);
}
