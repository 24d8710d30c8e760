import { InputError, UsageError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { catalogue } from './catalogue.ts';
import { findSnapshot } from './hub/cache.ts';
import type { DownloadOptions } from './hub/download.ts';
import { hubModelOf, nameOf, type HubModel } from './names.ts';
import { requireRuntime } from './runtime.ts';

/**
 * Brings an encoder into the cache, and gives the name under which it always means these weights.
 * Call it only when the curator asks. Where the Hub cannot be asked, a cached copy is taken.
 */
export async function downloadEncoder(
  name: string,
  job: Job,
  options: { patienceMs?: number } = {},
): Promise<string> {
  const model = hubModelOf(name);
  if (!model) {
    const ids = catalogue.map(({ id }) => id).join(', ');
    throw new UsageError(
      `There is no encoder ${quoted(name)} to download. Give ${ids} or a Hugging Face id such as intfloat/e5-small-v2.`,
    );
  }
  await requireRuntime();
  return installModel(model, job, options);
}

/** The same for any model on the Hub. */
export async function installModel(
  model: HubModel,
  job: Job,
  options: DownloadOptions,
): Promise<string> {
  const cached = findSnapshot(model);
  if (model.entry && cached) return nameOf(model);
  const { downloadModel } = await import('./hub/download.ts');
  const revision = await downloadModel(model, job, options).catch((error: unknown) => {
    if (cached?.commit && error instanceof InputError) return cached.commit;
    throw error;
  });
  return nameOf({ ...model, revision });
}

/** Where a downloaded encoder lies. */
export function encoderFolder(name: string): string | undefined {
  const model = hubModelOf(name);
  return model && findSnapshot(model)?.path;
}
