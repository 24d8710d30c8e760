import { z } from 'zod';
import { InputError } from '../../../../protocol/errors.ts';
import { quoted } from '../../../../protocol/words.ts';
import type { ModelFolder } from '../folder.ts';
import { architectures, type Architecture, type ModelConfig } from './conversion.ts';
import { activations, type Activation } from './transformer.ts';

const count = z.int().min(1).max(256);

/** The defaults are those of Transformers, which leaves unchanged settings out of the file. */
const configSchema = z.object({
  model_type: z.string().nullish(),
  num_hidden_layers: count.optional(),
  n_layers: count.default(12),
  num_attention_heads: count.optional(),
  n_heads: count.default(12),
  hidden_size: z.int().positive().optional(),
  dim: z.int().positive().default(768),
  layer_norm_eps: z.number().gt(0).lt(1).optional(),
  hidden_act: z.string().optional(),
  activation: z.string().default('gelu'),
  pad_token_id: z.int().nonnegative().nullish(),
  position_embedding_type: z.string().nullish(),
  is_decoder: z.boolean().nullish(),
  use_swiglu_ffn: z.boolean().nullish(),
  depths: z.array(count).default([3, 4, 6, 3]),
  layer_type: z.string().default('bottleneck'),
  downsample_in_first_stage: z.boolean().default(false),
  downsample_in_bottleneck: z.boolean().default(false),
});

const modulesSchema = z.union([z.array(z.object({ type: z.string() })), z.object({})]);

export function cannotConvert(model: string, cause: string): InputError {
  return new InputError(
    `${model} has no ONNX build, and Winnow cannot run its weights: ${cause}. ` +
      'Choose an ONNX build of it, or make one with "optimum-cli export onnx".',
  );
}

/** Throws for a model that would not give the vectors that Transformers gives. */
export async function readConvertibleConfig(
  folder: ModelFolder,
  model: string,
): Promise<ModelConfig> {
  const config = await folder.settings('config.json', configSchema);
  const modules = await folder.settings('modules.json', modulesSchema);
  const type = config.model_type ?? '';
  const activation = config.hidden_act ?? config.activation;
  const extra = (Array.isArray(modules) ? modules : [])
    .map((module) => module.type.split('.').at(-1) ?? '')
    .find((name) => !['Transformer', 'Pooling', 'Normalize'].includes(name));
  const known = Object.keys(architectures).join(', ');
  const embeds = architectures[type as Architecture];
  const needed = embeds === 'text' ? 'tokenizer.json' : 'preprocessor_config.json';
  const cause = [
    !type && `its config.json names no model_type, and those known are ${known}`,
    !Object.hasOwn(architectures, type) &&
      `its type is ${quoted(type)}, and those known are ${known}`,
    !Object.hasOwn(activations, activation) && `it has the activation ${quoted(activation)}`,
    (config.position_embedding_type ?? 'absolute') !== 'absolute' && 'it has relative positions',
    config.is_decoder && 'it is a decoder',
    config.use_swiglu_ffn && 'it has SwiGLU layers',
    extra && `it has a ${extra} module`,
    !folder.find(needed) && `it has no ${needed}`,
  ].find(Boolean);
  if (cause) throw cannotConvert(model, cause);
  const countsFromPadding = ['roberta', 'xlm-roberta', 'camembert', 'mpnet'].includes(type);
  const { depths, layer_type, downsample_in_first_stage, downsample_in_bottleneck } = config;
  return {
    model_type: type as Architecture,
    layers: config.num_hidden_layers ?? config.n_layers,
    heads: config.num_attention_heads ?? config.n_heads,
    width: config.hidden_size ?? config.dim,
    epsilon: config.layer_norm_eps ?? (type === 'dinov2' ? 1e-6 : 1e-12),
    activation: activation as Activation,
    firstPosition: countsFromPadding ? (config.pad_token_id ?? 1) + 1 : 0,
    depths,
    layer_type,
    downsample_in_first_stage,
    downsample_in_bottleneck,
  };
}
