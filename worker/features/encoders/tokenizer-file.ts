import { statSync, type Stats } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { findCachedFile } from './hub/cache.ts';
import { hubModelOf } from './names.ts';

const FILE = 'tokenizer.json';

function factsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/**
 * The `tokenizer.json` that the curator means by a file, a folder or a Hugging Face id. It downloads
 * that one file only if told to, since a recipe or a project from elsewhere may name any id.
 */
export async function tokenizerFile(
  tokenizer: string,
  job: Job,
  download = false,
): Promise<string> {
  const facts = factsOf(tokenizer);
  if (facts?.isFile()) return resolve(tokenizer);
  if (facts?.isDirectory()) {
    if (factsOf(join(tokenizer, FILE))?.isFile()) return resolve(tokenizer, FILE);
    throw new InputError(
      `${tokenizer} has no ${FILE}. In Transformers, save_pretrained writes one for a fast tokenizer.`,
    );
  }
  const model = tokenizer.endsWith('.json') ? undefined : hubModelOf(tokenizer);
  if (!model) {
    throw new InputError(
      `There is no tokenizer ${quoted(tokenizer)}. Give a ${FILE}, a folder that has one, or a Hugging Face id such as openai-community/gpt2.`,
    );
  }
  const cached = findCachedFile(model, FILE);
  if (cached) return cached;
  if (!download) {
    throw new InputError(
      `The tokenizer ${tokenizer} has not been downloaded. To fetch it, give --tokenizer ${tokenizer}, type it again under Limits and tokenizer, or call downloadTokenizer.`,
    );
  }
  const { downloadModel } = await import('./hub/download.ts');
  const revision = await downloadModel(model, job, { only: [FILE] });
  return findCachedFile({ ...model, revision }, FILE) as string;
}
