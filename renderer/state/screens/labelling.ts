import type { DatasetSummary } from '../../../protocol/dataset/dataset.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import { DEFAULT_SEEDS, type SimulationRequest } from '../../../protocol/experiment/requests.ts';
import { isBudgetWarning } from '../../../protocol/methods/intended-budgets.ts';
import { defaultQueueMethod, trainingClassSizes } from '../../../protocol/methods/labelling.ts';
import type { LearningCurve, PseudoLabels, Queue } from '../../../protocol/methods/labelling.ts';
import type { OfferedMethod } from '../../../protocol/methods/method.ts';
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

/** The chosen method, or else the default for the labels that there are. */
export function queueMethodOf(summary: DatasetSummary, wanted: string | null): OfferedMethod {
  const { queues } = summary.labelling;
  const served = (id: string | null): OfferedMethod | undefined =>
    queues.find((each) => each.id === id && !each.unavailable);
  return (
    served(wanted) ??
    served(defaultQueueMethod(trainingClassSizes(summary), summary.task)) ??
    queues[0]
  );
}

/** Refits the proxy on the labels so far, and asks for the rows to label next. */
export async function nextBatch(): Promise<void> {
  useLabelling.setState({ started: true, failure: null });
  // The batch is asked for again once the recording has been read.
  if (isRecordingAwaited()) return;
  await editsSent();
  const [{ handle, summary }, state] = [openDataset(), useLabelling.getState()];
  const declared = queueMethodOf(summary, state.method);
  const method = declared.id;
  const budget = { count: state.batchSize };
  const parameters = eachWithSources(summary.labelling.queues, state.parameters)[method];
  const request = { method, budget, parameters, seed: launchSeed, skipped: summary.edits.skipped };
  try {
    const queue = await runJob('queue', 'Choosing the next batch', (job) =>
      call(handle.id, 'queue', request, job),
    );
    // The settings warn about the budget, and keep that up to date as labels come in.
    const warnings = queue.warnings.filter((warning) => !isBudgetWarning(declared, warning));
    useLabelling.setState({ queue: { ...queue, warnings, method } });
  } catch (error) {
    if (isCancelled(error)) return;
    useLabelling.setState({ failure: reportOf(error).message });
  }
  if (summary.task !== 'detection') await measureCurve(handle.id);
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

/** The committee takes the place of the ticked methods that are for classes alone. */
export function simulatedMethods(ticked: string[], { labelling }: DatasetSummary): string[] {
  const isRefused = (id: string): boolean =>
    labelling.queues.some((each) => each.id === id && each.unavailable);
  return [...new Set(ticked.map((id) => (isRefused(id) ? 'committee' : id)))];
}

export function simulationRequest(): SimulationRequest {
  const [{ methods: ticked, batch, rounds, seeds }, given] = [
    useSimulation.getState(),
    useLabelling.getState().parameters,
  ];
  const methods = simulatedMethods(ticked, openDataset().summary);
  const parameters = Object.fromEntries(methods.map((id) => [id, given[id] ?? {}]));
  return { methods, parameters, batch, rounds, seeds, seed: launchSeed };
}
