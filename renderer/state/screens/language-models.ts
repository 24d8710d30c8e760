/** Choosing whose scores the language-model methods go by: a model's, a file's or Winnow's own. */
import type {
  ChosenModels,
  LanguageModelOffers,
} from '../../../protocol/methods/language-models.ts';
import { call } from '../../engine/client.ts';
import { namesOf } from '../../language/model-plan.ts';
import { datasetStore } from '../dataset/dataset-store.ts';
import { openDataset, useDataset } from '../dataset/dataset.ts';
import { cancelJobs, runJob, showError } from '../jobs.ts';
import { failureOf, type Failure } from './funnel.ts';
import { runAnew } from './run.ts';
import { setTokenSource, useSources } from './signal-sources.ts';

interface LanguageModelsState {
  /** Null until the engine has looked. */
  offered: LanguageModelOffers | null;
  /** The models that were asked for last, and are not in use yet. */
  wanted: ChosenModels | null;
  /** Why they are not. The earlier choice holds meanwhile. */
  failure: Failure | null;
}

export const useLanguageModels = datasetStore<LanguageModelsState>(() => ({
  offered: null,
  wanted: null,
  failure: null,
}));

/** Counts the looks, so that a slow answer does not replace a newer one. */
let looks = 0;

/** Looks at the disk, and asks no server. */
export async function lookForModels(): Promise<void> {
  const [{ id }, own] = [openDataset().handle, ++looks];
  const isCurrent = (): boolean => own === looks && useDataset.getState().open?.handle.id === id;
  await call(id, 'languageModels', { chosen: namesOf(useSources.getState()) }).then(
    (offered) => isCurrent() && useLanguageModels.setState({ offered }),
    (error: unknown) => isCurrent() && showError(error),
  );
}

/** Ends a download, and forgets what became of it. */
export function giveUpModels(): void {
  useLanguageModels.setState({ wanted: null, failure: null });
  cancelJobs('download');
}

/** A file of token signals, or with undefined the built-in model. */
export function chooseSignals(signals: string | undefined): void {
  giveUpModels();
  setTokenSource({ signals });
  runAnew();
}

/**
 * Downloads what is missing, and then has the methods score the rows. Call it only when the curator
 * asks: a project's word is not enough. False if the earlier choice still holds.
 */
export async function chooseModels(asked: ChosenModels): Promise<boolean> {
  const [{ id }, wanted] = [openDataset().handle, { ...asked }];
  const isWanted = (): boolean => useLanguageModels.getState().wanted === wanted;
  useLanguageModels.setState({ wanted, failure: null });
  const [model, referenceModel] = await runJob('download', 'Finding the model', async (job) => {
    const pinned: string[] = [];
    for (const name of namesOf(wanted))
      pinned.push(await call(id, 'downloadLanguageModel', { name }, job));
    return pinned;
  }).catch((error: unknown): string[] => {
    if (isWanted()) useLanguageModels.setState({ failure: failureOf(error) });
    return [];
  });
  // The first of two may have arrived, whatever became of the second.
  if (isWanted()) await lookForModels();
  if (!isWanted() || !model) return false;

  const now = useSources.getState();
  const kept = model === now.model ? now.referenceModel : undefined;
  useLanguageModels.setState({ wanted: null });
  setTokenSource({ model, referenceModel: referenceModel ?? kept });
  runAnew();
  return true;
}
