/** Scoring the rows at an endpoint, whose settings outlast the dialog and the dataset. */
import { create } from 'zustand';
import type { Update } from '../../../protocol/calls/calls.ts';
import type { Retry } from '../../../protocol/methods/tokens.ts';
import { call, readPreferences, savePreferences } from '../../engine/client.ts';
import { openDataset } from '../dataset/dataset.ts';
import { runJob, showError } from '../jobs.ts';
import { chooseSignals } from './language-models.ts';

const BLANK = { url: '', model: '', referenceModel: '', key: '' };

interface EndpointState {
  /** The key lives here alone, and so goes with the page. */
  form: typeof BLANK;
  /** The request that is being tried again, and when by `Date.now()`. */
  retry: (Retry & { due: number }) | null;
}

export const useEndpoint = create<EndpointState>(() => ({ form: BLANK, retry: null }));

/** Fills in what an earlier launch used, unless something has been typed. */
export async function recallEndpoint(): Promise<void> {
  const { endpoint } = await readPreferences();
  if (useEndpoint.getState().form === BLANK)
    useEndpoint.setState({ form: { ...BLANK, ...endpoint } });
}

/** Gives the warnings. The scores are in use once it has settled. */
export async function scoreAtEndpoint(): Promise<string[]> {
  const { form } = useEndpoint.getState();
  const [url, model, referenceModel, key] = [
    form.url,
    form.model,
    form.referenceModel,
    form.key,
  ].map((text) => text.trim());
  savePreferences({ endpoint: { url, model, referenceModel } }).catch(showError);
  const request = {
    url,
    model,
    referenceModel: referenceModel || undefined,
    key: key || undefined,
  };
  const { path, warnings } = await runJob('score', 'Scoring', ({ signal, onUpdate }) => {
    const follow = (update: Update): void => {
      if (update.type !== 'retry') return onUpdate(update);
      const { retry } = update;
      useEndpoint.setState({ retry: retry && { ...retry, due: Date.now() + retry.waitMs } });
    };
    return call(openDataset().handle.id, 'scoreByEndpoint', request, { signal, onUpdate: follow });
  }).finally(() => useEndpoint.setState({ retry: null }));
  chooseSignals(path);
  return warnings;
}
