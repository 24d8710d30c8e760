import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import { DEFAULT_SEEDS, type SimulationRequest } from '../../../protocol/experiment/requests.ts';
import { isBudgetWarning } from '../../../protocol/methods/intended-budgets.ts';
import { defaultQueueMethod, trainingClassSizes } from '../../../protocol/methods/labelling.ts';
import type { LearningCurve, PseudoLabels, Queue } from '../../../protocol/methods/labelling.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { editsKey, openDataset } from '../dataset/dataset.ts';
import { editsSent } from '../dataset/edits.ts';
import { runJob, showError } from '../jobs.ts';
import { eachWithSources, isRecordingAwaited } from './signal-sources.ts';

export type LabelTab = 'queue' | 'curve' | 'evidence' | 'pseudo';

interface LabellingState {
  /** Null: whichever the dataset suits. */
  mode: 'label' | 'simulate' | null;
  /** Null: the default for the labels that there are. */
  method: string | null;
  batchSize: number;
  /** By method. */
  parameters: Record<string, ParameterValues>;
  started: boolean;
  queue: (Queue & { method: string }) | null;
  failure: string | null;
  /** Rows whose answer is on its way to the engine. */
  answered: number[];
  curve: LearningCurve | null;
  /** With the key of the edits that they were made under. */
  pseudo: (PseudoLabels & { edits: string }) | null;
  tab: LabelTab;
}

const initial: LabellingState = {
  mode: null,
  method: null,
  batchSize: 20,
  parameters: {},
  started: false,
  queue: null,
  failure: null,
  answered: [],
  curve: null,
  pseudo: null,
  tab: 'queue',
};

export const useLabelling = datasetStore<LabellingState>(() => initial);

async function measureCurve(id: string): Promise<void> {
  await runJob('curve', '', async (job) =>
    useLabelling.setState({ curve: await call(id, 'learningCurve', { seed: launchSeed }, job) }),
  ).catch(showError);
}

/** Refits the proxy on the labels so far, and asks for the rows to label next. */
export async function nextBatch(): Promise<void> {
  useLabelling.setState({ started: true, failure: null });
  // The batch is asked for again once the recording has been read.
  if (isRecordingAwaited()) return;
  await editsSent();
  const [{ handle, summary }, state] = [openDataset(), useLabelling.getState()];
  const method = state.method ?? defaultQueueMethod(trainingClassSizes(summary), summary.task);
  const budget = { count: state.batchSize };
  const parameters = eachWithSources(summary.labelling.queues, state.parameters)[method];
  const request = { method, budget, parameters, seed: launchSeed, skipped: summary.edits.skipped };
  try {
    const queue = await runJob('queue', 'Choosing the next batch', (job) =>
      call(handle.id, 'queue', request, job),
    );
    // The settings warn about the budget, and keep that up to date as labels come in.
    const declared = summary.labelling.queues.find(({ id }) => id === method);
    const warnings = queue.warnings.filter((warning) => !isBudgetWarning(declared, warning));
    useLabelling.setState({ queue: { ...queue, warnings, method } });
  } catch (error) {
    if (isCancelled(error)) return;
    useLabelling.setState({ failure: reportOf(error).message });
  }
  await measureCurve(handle.id);
}

export async function proposePseudoLabels(): Promise<void> {
  await editsSent();
  const [{ handle, summary }, edits] = [openDataset(), editsKey()];
  const parameters = useLabelling.getState().parameters[summary.labelling.pseudo.id] ?? {};
  await runJob('pseudo', 'Proposing labels', async (job) => {
    const pseudo = await call(handle.id, 'pseudoLabels', { parameters, seed: launchSeed }, job);
    useLabelling.setState({ pseudo: { ...pseudo, edits } });
  }).catch(showError);
}

export const useSimulation = datasetStore<Omit<SimulationRequest, 'parameters' | 'seed'>>(() => ({
  methods: ['usl', 'margin', 'badge'],
  batch: 50,
  rounds: 8,
  seeds: DEFAULT_SEEDS,
}));

export function simulationRequest(): SimulationRequest {
  const [{ methods, batch, rounds, seeds }, given] = [
    useSimulation.getState(),
    useLabelling.getState().parameters,
  ];
  const parameters = Object.fromEntries(methods.map((id) => [id, given[id] ?? {}]));
  return { methods, parameters, batch, rounds, seeds, seed: launchSeed };
}
