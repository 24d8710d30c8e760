import { UsageError } from '../../../protocol/errors.ts';
import type { Setting } from '../../../protocol/experiment/experiment.ts';
import { DEFAULT_SEEDS, experimentRequests } from '../../../protocol/experiment/requests.ts';
import type { CompressionRequest } from '../../../protocol/experiment/requests.ts';
import {
  DEFAULT_WEIGHT_BUDGET,
  parseClassOrder,
  parseRatio,
  parseWeightBudget,
} from '../../../protocol/methods/compression.ts';
import type { Compression, Variant } from '../../../protocol/methods/compression.ts';
import type { MethodInfo } from '../../../protocol/methods/method.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { editsKey, openDataset } from '../dataset/dataset.ts';
import { showError } from '../jobs.ts';
import { useProject } from '../project/project.ts';
import { runExperiment, useExperiments } from './experiments.ts';

export interface CompressionChoices {
  source: 'proxy' | 'file';
  path: string | undefined;
  /** These four are as typed. */
  scale: string;
  offset: string;
  classes: string;
  budget: string;
  pruner: Variant | 'magnitude';
  parameters: ParameterValues;
  seeds: number;
}

interface CompressionState extends CompressionChoices {
  method: MethodInfo | null;
  /** By experiment: what became of its network. A project does not keep these. */
  networks: Record<string, Compression>;
}

const initial: CompressionState = {
  source: 'proxy',
  path: undefined,
  scale: '1',
  offset: '0',
  classes: '',
  budget: DEFAULT_WEIGHT_BUDGET,
  pruner: 'amplified',
  parameters: {},
  seeds: DEFAULT_SEEDS,
  method: null,
  networks: {},
};

export const useCompression = datasetStore<CompressionState>(() => initial);

/** Fetches the method's declaration, and starts on a file where there are no labels for a proxy. */
export function prepareCompression(): void {
  const { handle, summary } = openDataset();
  if (summary.classes.length < 2) useCompression.setState({ source: 'file' });
  if (useCompression.getState().method) return;
  call(handle.id, 'compressionMethod', {}).then(
    (method) => useCompression.setState({ method }),
    showError,
  );
}

/** Null while a file is still to be chosen. */
export function requestOf(choices: CompressionChoices): CompressionRequest | null {
  const { source, path, scale, offset, classes, budget, pruner, parameters, seeds } = choices;
  if (source === 'file' && !path) return null;
  const model = {
    path: path ?? '',
    scale: parseRatio(scale),
    offset: parseRatio(offset),
    classes: parseClassOrder(classes),
  };
  return {
    model: source === 'file' ? model : undefined,
    method: pruner === 'magnitude' ? pruner : 'corenet',
    budget: parseWeightBudget(budget),
    parameters: pruner === 'magnitude' ? parameters : { ...parameters, variant: pruner },
    seeds,
    seed: launchSeed,
  };
}

function currentRequest(): CompressionRequest {
  const request = requestOf(useCompression.getState());
  if (!request) throw new UsageError('Choose the safetensors file of a network first.');
  return request;
}

export async function runCompression(replaces?: string): Promise<void> {
  const { id = '', compression } =
    (await runExperiment('compress', currentRequest, replaces)) ?? {};
  if (compression)
    useCompression.setState(({ networks }) => ({ networks: { ...networks, [id]: compression } }));
}

/** The engine remembers the curve, so a result on show follows these two choices at once. */
export function refine(choice: Partial<Pick<CompressionChoices, 'budget' | 'pruner'>>): void {
  const { shown } = useExperiments.getState().compress;
  const saved = useProject.getState().project?.comparisons.find(({ id }) => id === shown);
  const isCurrent = saved?.edits === editsKey() && isOf(saved.setting, useCompression.getState());
  useCompression.setState(choice);
  if (saved && requestOf(useCompression.getState()))
    void runCompression(isCurrent ? saved.id : undefined);
}

/** Whether a compression was made with these choices. */
export function isOf({ request }: Setting, choices: CompressionChoices): boolean {
  const read = (asked: unknown): string =>
    JSON.stringify(experimentRequests.compress.safeParse(asked).data);
  return read(request) === read(requestOf(choices));
}
