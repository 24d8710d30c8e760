import {
  DEFAULT_WEIGHT_BUDGET,
  parseClassOrder,
  parseRatio,
  parseWeightBudget,
  type Compression,
  type CompressionRequest,
  type Variant,
} from '../../protocol/compression.ts';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import type { MethodInfo } from '../../protocol/method.ts';
import type { ParameterValues } from '../../protocol/parameters.ts';
import { call } from '../engine/client.ts';
import { launchSeed } from '../engine/launch.ts';
import { datasetStore } from './dataset-store.ts';
import { editsKey, openDataset } from './dataset.ts';
import { runJob, showError } from './jobs.ts';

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
  compression: Compression | null;
  /** What it was made from, and the key of the edits that it was made under. */
  request: CompressionRequest | null;
  edits: string;
  failure: string | null;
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
  seeds: 3,
  method: null,
  compression: null,
  request: null,
  edits: '',
  failure: null,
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

export async function runCompression(): Promise<void> {
  const [request, edits] = [requestOf(useCompression.getState()), editsKey()];
  if (!request) {
    return useCompression.setState({ failure: 'Choose the safetensors file of a network first.' });
  }
  useCompression.setState({ failure: null });
  await runJob('compress', 'Compressing', async (job) => {
    const compression = await call(openDataset().handle.id, 'compress', request, job);
    useCompression.setState({ compression, request, edits });
  }).catch(
    (error: unknown) =>
      isCancelled(error) || useCompression.setState({ failure: reportOf(error).message }),
  );
}

/** The engine remembers the curve, so a result on show follows these two choices at once. */
export function refine(choice: Partial<Pick<CompressionChoices, 'budget' | 'pruner'>>): void {
  useCompression.setState(choice);
  const state = useCompression.getState();
  if (state.compression && requestOf(state)) void runCompression();
}
