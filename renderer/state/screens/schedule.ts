import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import { DEFAULT_SEEDS } from '../../../protocol/experiment/requests.ts';
import type { Budget } from '../../../protocol/methods/budget.ts';
import type { OfferedMethod } from '../../../protocol/methods/method.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import type { Named } from '../../../protocol/methods/results.ts';
import { DEFAULT_BATCH_SIZE, DEFAULT_EPOCHS } from '../../../protocol/schedule/schedule.ts';
import type { Schedule, ScheduleRequest } from '../../../protocol/schedule/schedule.ts';
import { DEFAULT_SCHEDULE } from '../../../protocol/schedule/visits.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { editsKey, openDataset } from '../dataset/dataset.ts';
import { editsSent } from '../dataset/edits.ts';
import { runJob, showError } from '../jobs.ts';
import { eachWithSources, isRecordingAwaited } from './signal-sources.ts';

export interface ScheduleSettings {
  method: string;
  budget: Budget;
  epochs: number;
  batchSize: number;
  /** By method. */
  parameters: Record<string, ParameterValues>;
  seed: number;
}

export interface MadeSchedule {
  schedule: Named<Schedule>;
  scores: ScoreColumn[];
  /** The key of the edits that it was made under. */
  edits: string;
}

export type ScheduleTab = 'round' | 'most' | 'never';

interface ScheduleState {
  mode: 'play' | 'measure';
  offered: OfferedMethod[];
  settings: ScheduleSettings;
  /** Whether these settings have been run, however that ended. */
  started: boolean;
  /** Always of these settings. */
  made: MadeSchedule | null;
  failure: string | null;
  round: number;
  playing: boolean;
  tab: ScheduleTab;
}

const unmade = { started: false, made: null, failure: null, round: 0, playing: false };

const initial: ScheduleState = {
  ...unmade,
  mode: 'play',
  offered: [],
  settings: {
    ...DEFAULT_SCHEDULE,
    epochs: DEFAULT_EPOCHS,
    batchSize: DEFAULT_BATCH_SIZE,
    parameters: {},
    seed: launchSeed,
  },
  tab: 'round',
};

export const useSchedule = datasetStore<ScheduleState>(() => initial);

export function requestOf({ parameters, ...settings }: ScheduleSettings): ScheduleRequest {
  const all = eachWithSources(useSchedule.getState().offered, parameters);
  return { ...settings, parameters: all[settings.method] ?? parameters[settings.method] };
}

/** The player makes the new schedule when it is next on screen. */
export function changeSettings(change: Partial<ScheduleSettings>): void {
  useSchedule.setState(({ settings }) => ({ ...unmade, settings: { ...settings, ...change } }));
}

/** Labelling can change which methods the dataset serves. */
export async function offerMethods(): Promise<void> {
  const { id } = openDataset().handle;
  await call(id, 'scheduleMethods', {}).then(
    (offered) => useSchedule.setState({ offered }),
    showError,
  );
}

export async function runSchedule(): Promise<void> {
  useSchedule.setState({ ...unmade, started: true });
  // It is made once the recording has been read.
  if (isRecordingAwaited()) return;
  const { settings } = useSchedule.getState();
  const settle = (outcome: Partial<ScheduleState>): void => {
    if (useSchedule.getState().settings === settings) useSchedule.setState(outcome);
  };
  await runJob('schedule', 'Making the schedule', async (job) => {
    await editsSent();
    if (useSchedule.getState().offered.length === 0) await offerMethods();
    const edits = editsKey();
    const schedule = await call(openDataset().handle.id, 'schedule', requestOf(settings), job);
    const help = 'How often the schedule trains on each row.';
    settle({
      made: { schedule, edits, scores: [{ name: 'Visits', help, values: schedule.visits }] },
    });
  }).catch((error: unknown) => isCancelled(error) || settle({ failure: reportOf(error).message }));
}

interface RaceState {
  /** Null: the default for the dataset. */
  methods: string[] | null;
  seeds: number;
}

export const useRace = datasetStore<RaceState>(() => ({ methods: null, seeds: DEFAULT_SEEDS }));
