import { useEffect } from 'react';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import type { Shifts } from '../../protocol/steps/shifts.ts';
import { call } from '../engine/client.ts';
import { datasetStore } from '../state/dataset/dataset-store.ts';
import { useDataset } from '../state/dataset/dataset.ts';
import { oneAtATime } from '../state/newest.ts';
import { useRun } from '../state/screens/run.ts';

interface Answer {
  /** The id of the selection that it is of. */
  of?: string;
  shifts?: Shifts;
  failure?: string;
}

const useAnswer = datasetStore<{ answer: Answer }>(() => ({ answer: {} }));

function datasetId(): string | undefined {
  return useDataset.getState().open?.handle.id;
}

const refresh = oneAtATime(async () => {
  const [{ selection }, id] = [useRun.getState(), datasetId()];
  if (!id || !selection || selection.id === useAnswer.getState().answer.of) return;
  const answer: Answer = await call(id, 'shifts', { run: selection.run }).then(
    (shifts) => ({ of: selection.id, shifts }),
    (error: unknown) => (isCancelled(error) ? {} : { failure: reportOf(error).message }),
  );
  if (id === datasetId()) useAnswer.setState({ answer });
});

/** Follows the selection while a component uses it. Until it catches up, it gives the last answer. */
export function useShifts(): Answer {
  useEffect(() => {
    refresh();
    // At once, not after a render: the engine holds a selection only until it is asked for the next.
    return useRun.subscribe((state, before) => state.selection !== before.selection && refresh());
  }, []);
  return useAnswer((state) => state.answer);
}
