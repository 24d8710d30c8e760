import { z } from 'zod';
import { quoted } from '../../../protocol/words.ts';
import { cannotConvert } from '../../features/encoders/convert/config.ts';
import { activations, type Activation } from '../../features/encoders/convert/transformer.ts';
import type { ModelFolder } from '../../features/encoders/folder.ts';

/** The model types whose weights Winnow can run without an ONNX export, by their layers' form. */
const families = {
  llama: 'llama',
  qwen2: 'llama',
  qwen3: 'llama',
  gpt2: 'gpt2',
  gpt_neox: 'neox',
} as const;

/** Attention takes memory by the square of a row's length, so a longer row is scored in windows. */
const MOST_CONTEXT = 4096;

/** What `config.json` says of a decoder, under one name for each fact. */
export interface DecoderConfig {
  family: (typeof families)[keyof typeof families];
  layers: number;
  heads: number;
  keyHeads: number;
  headSize: number;
  epsilon: number;
  activation: Activation | 'silu';
  /** GPT-NeoX's attention and feed-forward block may read the same input. */
  isParallel: boolean;
  /** The angle by which each pair of a head's dimensions turns for each position. */
  frequencies: number[];
  context: number;
}

const [count, positive] = [z.int().min(1).max(1024), z.number().positive()];

const ropeSchema = z.object({
  rope_type: z.string().optional(),
  type: z.string().optional(),
  rope_theta: positive.optional(),
  partial_rotary_factor: positive.max(1).optional(),
  factor: positive.default(1),
  low_freq_factor: positive.default(1),
  high_freq_factor: positive.default(4),
  original_max_position_embeddings: positive.default(8192),
});

const contextSchema = z.object({
  max_position_embeddings: z.int().min(2).nullish(),
  n_positions: z.int().min(2).default(1024),
});

/** The defaults are those of Transformers, which has moved the rotary settings between versions. */
const configSchema = z.object({
  model_type: z.string().default(''),
  num_hidden_layers: count.optional(),
  n_layer: count.default(12),
  num_attention_heads: count.optional(),
  n_head: count.default(12),
  num_key_value_heads: count.nullish(),
  hidden_size: z.int().positive().optional(),
  n_embd: z.int().positive().default(768),
  head_dim: count.nullish(),
  rms_norm_eps: positive.lt(1).default(1e-6),
  layer_norm_eps: positive.lt(1).optional(),
  layer_norm_epsilon: positive.lt(1).default(1e-5),
  hidden_act: z.string().optional(),
  activation_function: z.string().default('gelu_new'),
  use_parallel_residual: z.boolean().default(true),
  rope_theta: positive.optional(),
  rotary_emb_base: positive.default(10_000),
  rotary_pct: positive.max(1).default(0.25),
  rope_parameters: ropeSchema.nullish(),
  rope_scaling: ropeSchema.nullish(),
  use_sliding_window: z.boolean().nullish(),
  scale_attn_weights: z.boolean().default(true),
  scale_attn_by_inverse_layer_idx: z.boolean().default(false),
  quantization_config: z.unknown().optional(),
});

/** Llama 3 slows the slow rotations, and blends the middle ones. */
function asInLlama3(frequency: number, rope: z.infer<typeof ropeSchema>): number {
  const turns = (rope.original_max_position_embeddings * frequency) / (2 * Math.PI);
  const blend = (turns - rope.low_freq_factor) / (rope.high_freq_factor - rope.low_freq_factor);
  const share = Math.min(1, Math.max(0, blend));
  return frequency * (share + (1 - share) / rope.factor);
}

/** How many tokens the model is given at once. */
export async function readContext(folder: ModelFolder): Promise<number> {
  const config = await folder.settings('config.json', contextSchema);
  return Math.min(MOST_CONTEXT, config.max_position_embeddings ?? config.n_positions);
}

/** Throws for a model that would not give the log-probabilities that Transformers gives. */
export async function readDecoderConfig(folder: ModelFolder, name: string): Promise<DecoderConfig> {
  const config = await folder.settings('config.json', configSchema);
  const type = config.model_type as keyof typeof families;
  const family = families[type];
  const heads = config.num_attention_heads ?? config.n_head;
  const headSize = config.head_dim ?? (config.hidden_size ?? config.n_embd) / heads;
  const activation = config.hidden_act ?? config.activation_function;
  const rope = config.rope_parameters ?? config.rope_scaling ?? ropeSchema.parse({});
  const scaling = rope.rope_type ?? rope.type ?? 'default';
  const share = { llama: 1, gpt2: 0, neox: rope.partial_rotary_factor ?? config.rotary_pct };
  const rotated = Math.floor(headSize * share[family]);
  const known = Object.keys(families).join(', ');
  const cause = [
    !type && `its config.json names no model_type, and the language models known are ${known}`,
    !Object.hasOwn(families, type) &&
      `its type is ${quoted(type)}, and the language models known are ${known}`,
    config.quantization_config && 'they are quantised',
    !['silu', ...Object.keys(activations)].includes(activation) &&
      `it has the activation ${quoted(activation)}`,
    !['default', 'llama3'].includes(scaling) && `it has ${quoted(scaling)} rotary positions`,
    config.use_sliding_window && 'it has sliding-window attention',
    (!config.scale_attn_weights || config.scale_attn_by_inverse_layer_idx) &&
      'it scales attention in its own way',
    (headSize % 16 !== 0 || rotated % 16 !== 0) && 'the size of its heads is no multiple of 16',
  ].find(Boolean);
  if (cause) throw cannotConvert(name, String(cause));

  const base = rope.rope_theta ?? config.rope_theta ?? config.rotary_emb_base;
  const frequencies = Array.from({ length: rotated / 2 }, (_, at) => base ** ((-2 * at) / rotated));
  return {
    family,
    layers: config.num_hidden_layers ?? config.n_layer,
    heads,
    keyHeads: config.num_key_value_heads ?? heads,
    headSize,
    epsilon:
      family === 'llama'
        ? config.rms_norm_eps
        : (config.layer_norm_eps ?? config.layer_norm_epsilon),
    activation: activation as DecoderConfig['activation'],
    isParallel: family === 'neox' && config.use_parallel_residual,
    frequencies: frequencies.map((each) => (scaling === 'llama3' ? asInLlama3(each, rope) : each)),
    context: await readContext(folder),
  };
}
