import { z } from 'zod';
import type { ModelFile, ModelFolder } from './folder.ts';
import { poolingFlags, type PoolingMode } from './pooling.ts';

/** Attention's cost is quadratic: a longer text would be one step that cannot be cancelled. */
const MOST_TOKENS = 512;

export interface TextSettings {
  model: ModelFile;
  tokenizerPath: string;
  tokenizerConfig: Record<string, unknown>;
  /** With the special tokens. */
  mostTokens: number;
  lowerCase: boolean;
  pooling: PoolingMode[];
}

const modes = Object.keys(poolingFlags) as PoolingMode[];
const limit = z.number().positive().nullish();
const positions = z.object({ max_position_embeddings: z.number().nullish() });
const modelSchema = positions.extend({ text_config: positions.nullish() });
const tokenizerSchema = z.looseObject({ model_max_length: limit });
const sentenceSchema = z.object({ max_seq_length: limit, do_lower_case: z.boolean().nullish() });
const poolingSchema = z.looseObject({
  pooling_mode: z.union([z.enum(modes), z.array(z.enum(modes)).min(1)]).nullish(),
});

async function readPooling(folder: ModelFolder): Promise<PoolingMode[]> {
  const config = await folder.settings('1_Pooling/config.json', poolingSchema);
  if (config.pooling_mode) return [config.pooling_mode].flat();
  const flagged = modes.filter((mode) => config[poolingFlags[mode]]);
  return flagged.length > 0 ? flagged : ['mean'];
}

export async function readTextSettings(
  folder: ModelFolder,
  model: ModelFile,
  tokenizerPath: string,
): Promise<TextSettings> {
  const config = await folder.settings('config.json', modelSchema);
  const tokenizerConfig = await folder.settings('tokenizer_config.json', tokenizerSchema);
  const sentence = await folder.settings('sentence_bert_config.json', sentenceSchema);
  const limits = [
    sentence.max_seq_length ?? tokenizerConfig.model_max_length,
    ((config.text_config ?? config).max_position_embeddings ?? 0) -
      (model.conversion?.config.firstPosition ?? 0),
  ].map((each) => (each && each > 0 ? each : Infinity));
  return {
    model,
    tokenizerPath,
    tokenizerConfig,
    mostTokens: Math.min(MOST_TOKENS, ...limits),
    lowerCase: sentence.do_lower_case ?? false,
    pooling: await readPooling(folder),
  };
}
