import type { ListedModel } from '../../features/encoders/catalogue.ts';
import { hubModelOf, type HubModel } from '../../features/encoders/names.ts';

export interface LanguageModelEntry extends ListedModel {
  /** The id of a better entry with the same tokenizer. */
  reference?: string;
  /** In millions. Each costs two operations for a token. */
  weights: number;
}

const files = ['config.json', 'tokenizer_config.json', 'tokenizer.json', 'model.safetensors'];

/** The recommended one is first. */
export const languageModels: readonly LanguageModelEntry[] = [
  {
    id: 'smollm2',
    title: 'SmolLM2 135M Instruct',
    megabytes: 271,
    licence: 'Apache-2.0',
    repository: 'HuggingFaceTB/SmolLM2-135M-Instruct',
    revision: '12fd25f77366fa6b3b4b768ec3050bf629380bac',
    files,
    reference: 'smollm2-360m',
    weights: 135,
  },
  {
    id: 'smollm2-360m',
    title: 'SmolLM2 360M Instruct',
    megabytes: 726,
    licence: 'Apache-2.0',
    merit: 'more accurate, slower',
    repository: 'HuggingFaceTB/SmolLM2-360M-Instruct',
    revision: 'a10cc1512eabd3dde888204e902eca88bddb4951',
    files,
    weights: 362,
  },
  {
    id: 'distilgpt2',
    title: 'DistilGPT-2',
    megabytes: 354,
    licence: 'Apache-2.0',
    merit: 'quicker, weaker',
    repository: 'distilbert/distilgpt2',
    revision: '2290a62682d06624634c1f46a6ad5be0f47f38aa',
    files,
    reference: 'gpt2',
    weights: 82,
  },
  {
    id: 'gpt2',
    title: 'GPT-2',
    megabytes: 549,
    licence: 'MIT',
    merit: 'the reference for DistilGPT-2',
    repository: 'openai-community/gpt2',
    revision: '607a30d783dfa663caf39e06633721c8d4cfcd7e',
    files,
    weights: 124,
  },
];

/** The model on the Hub that `name` stands for, or undefined if it is a folder's path. */
export function hubLanguageModel(name: string): HubModel | undefined {
  const model = hubModelOf(name, languageModels);
  // The suffixes are for encoders.
  return model?.fast || model?.side ? undefined : model;
}

/** The id of the entry that suits this model as its reference. */
export function referenceFor(name: string): string | undefined {
  const repository = hubLanguageModel(name)?.repository;
  return languageModels.find((entry) => entry.repository === repository)?.reference;
}
