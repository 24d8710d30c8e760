import type { Update } from '../../protocol/calls.ts';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import { RACE_SEEDS, RS2 } from '../../protocol/race-standings.ts';
import type { Race, RaceRequest } from '../../protocol/schedule.ts';
import { call } from '../engine/client.ts';
import { datasetStore } from './dataset-store.ts';
import { editsKey, openDataset } from './dataset.ts';
import { runJob } from './jobs.ts';
import { useSchedule } from './schedule.ts';

interface RaceState {
  /** Null: all but those for a language model alone, which cannot race the rest. */
  methods: string[] | null;
  seeds: number;
  /** As far as it has got, with what was asked and the key of the edits that it was run under. */
  run: { race: Race; request: RaceRequest; edits: string } | null;
  failure: string | null;
}

const initial: RaceState = { methods: null, seeds: RACE_SEEDS, run: null, failure: null };

export const useRace = datasetStore<RaceState>(() => initial);

/** The ticked methods that the dataset can serve. RS2 is always one. */
export function useEntrants(): string[] {
  const offered = useSchedule((state) => state.offered);
  const ticked =
    useRace((state) => state.methods) ??
    offered.filter(({ needs }) => !needs.includes('text')).map(({ id }) => id);
  return offered
    .filter(({ id, unavailable }) => id === RS2 || (ticked.includes(id) && !unavailable))
    .map(({ id }) => id);
}

/** Laps come before the race says what they measure: a classifier's accuracy, where it can. */
function expectedMeasure(methods: string[]): Race['measure'] {
  const needsText = useSchedule
    .getState()
    .offered.some(({ id, needs }) => methods.includes(id) && needs.includes('text'));
  const classes = openDataset().summary.classes.filter(({ count }) => count > 0);
  return classes.length > 1 && !needsText ? 'accuracy' : 'perplexity';
}

export async function runRace(methods: string[]): Promise<void> {
  const { method, ...settings } = useSchedule.getState().settings;
  const request = { ...settings, methods, seeds: useRace.getState().seeds };
  const [{ handle }, edits] = [openDataset(), editsKey()];
  const show = (race: Race): void => useRace.setState({ run: { race, request, edits } });
  let sofar: Race = { measure: expectedMeasure(methods), basis: '', laps: [] };
  useRace.setState({ run: null, failure: null });
  await runJob('race', 'Training on each schedule', async ({ signal, onUpdate }) => {
    const record = (update: Update): void => {
      if (update.type !== 'lap') return onUpdate(update);
      show((sofar = { ...sofar, laps: [...sofar.laps, update.lap] }));
    };
    show(await call(handle.id, 'race', request, { signal, onUpdate: record }));
  }).catch(
    (error: unknown) =>
      isCancelled(error) || useRace.setState({ failure: reportOf(error).message }),
  );
}
