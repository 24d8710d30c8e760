import { z } from 'zod';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { requireMemory } from '../../compute/memory.ts';
import { cannotConvert } from '../../features/encoders/convert/config.ts';
import type { FileChoice } from '../../features/encoders/hub/download.ts';
import { decoderAmong, settingsAmong } from '../../features/encoders/hub/files.ts';
import { installModel } from '../../features/encoders/install.ts';
import { SHARDS, WEIGHTS } from '../../features/encoders/model-files.ts';
import { hubLanguageModel } from './catalogue.ts';
import { readDecoderConfig } from './config.ts';
import {
  openLocalModel,
  requireFolder,
  requireModelRuntime,
  SMALLER_MODEL,
  TEMPLATE,
  TOKENIZER,
} from './model.ts';

const SETTINGS = ['config.json', 'tokenizer_config.json', TOKENIZER, TEMPLATE, SHARDS];

const sizeSchema = z.object({
  metadata: z.object({ total_size: z.number().optional() }).nullish(),
});

const choice: FileChoice = {
  settings: (names) => settingsAmong(names, SETTINGS),
  graphs: decoderAmong,
  async safetensors(names, folder, { repository }) {
    const shards = names.includes(WEIGHTS) ? [WEIGHTS] : (await folder.shardNames()).sort();
    if (shards.length === 0) throw cannotConvert(repository, `it has no ${WEIGHTS}`);
    await readDecoderConfig(folder, repository);
    // Before hours of downloading. Weights are stored in two bytes, and run in four.
    const { metadata } = await folder.settings(SHARDS, sizeSchema);
    requireMemory(2 * (metadata?.total_size ?? 0), repository, SMALLER_MODEL);
    if (!folder.find(TOKENIZER)) throw new InputError(`${repository} has no ${TOKENIZER}.`);
    return shards;
  },
};

/**
 * Brings a language model into the cache, and gives the name under which it always means these
 * weights; for a folder, its absolute path. Call it only when the curator asks.
 */
export async function downloadLanguageModel(name: string, job: Job): Promise<string> {
  await requireModelRuntime();
  const model = hubLanguageModel(name);
  const pinned = model ? await installModel(model, job, { choice }) : requireFolder(name);
  // What is no language model is refused now, and not once it has been chosen.
  await openLocalModel(pinned);
  return pinned;
}
