import { checkpoint } from '../../features/encoders/convert/checkpoints.fixture.ts';
import type { ModelFiles } from '../../features/encoders/tiny-models.fixture.ts';
import { languageModels } from './catalogue.ts';
import { bytesOfToken } from './token-bytes.ts';

const WIDTH = 32;
const [START, END] = ['<|im_start|>', '<|im_end|>'];

export const CHAT_TEMPLATE = `{% for m in messages %}${START}{{ m.role }}\n{{ m.content | trim }}${END}\n{% endfor %}`;

const merges = ['Ġ t', 'h e', 'Ġt he', 'Ġ a', 'i n', 'Ġ i', 'Ġi s', 'e r', 'o n', 'Ċ Ċ'];
/** Each byte's character: the printable ones stand for themselves. */
const alphabet = Array.from({ length: 0x144 }, (_, code) => String.fromCharCode(code)).filter(
  (character) => /[!-~¡-¬®-Ń]/.test(character),
);
alphabet.sort((one, other) => bytesOfToken(one, true)[0] - bytesOfToken(other, true)[0]);

/** A byte's id is its value. */
export const tinyVocabulary = [
  ...alphabet,
  ...merges.map((pair) => pair.replace(' ', '')),
  START,
  END,
];

/** A byte-level tokenizer that normalises to NFC, as Qwen's does. */
export function tinyTokenizer(
  chatTemplate: string | null = CHAT_TEMPLATE,
  pieces = tinyVocabulary,
): ModelFiles {
  const byteLevel = {
    type: 'ByteLevel',
    add_prefix_space: false,
    trim_offsets: true,
    use_regex: true,
  };
  const flags = {
    single_word: false,
    lstrip: false,
    rstrip: false,
    normalized: false,
    special: true,
  };
  return {
    'tokenizer_config.json': JSON.stringify({ chat_template: chatTemplate, eos_token: END }),
    'tokenizer.json': JSON.stringify({
      added_tokens: [START, END].map((content) => ({
        id: pieces.indexOf(content),
        content,
        ...flags,
      })),
      normalizer: { type: 'NFC' },
      pre_tokenizer: byteLevel,
      post_processor: null,
      decoder: byteLevel,
      model: { type: 'BPE', vocab: Object.fromEntries(pieces.map((it, id) => [it, id])), merges },
    }),
  };
}

/** A Llama of one layer with random weights, as the Hub holds one. */
export function tinyLanguageModel(seed = 1, config = {}): ModelFiles {
  const layer = {
    input_layernorm: [WIDTH],
    'self_attn.q_proj': [WIDTH, WIDTH],
    'self_attn.k_proj': [WIDTH / 2, WIDTH],
    'self_attn.v_proj': [WIDTH / 2, WIDTH],
    'self_attn.o_proj': [WIDTH, WIDTH],
    post_attention_layernorm: [WIDTH],
    'mlp.gate_proj': [2 * WIDTH, WIDTH],
    'mlp.up_proj': [2 * WIDTH, WIDTH],
    'mlp.down_proj': [WIDTH, 2 * WIDTH],
  };
  const shapes = {
    embed_tokens: [tinyVocabulary.length, WIDTH],
    ...Object.fromEntries(
      Object.entries(layer).map(([name, shape]) => [`layers.0.${name}`, shape]),
    ),
    norm: [WIDTH],
  };
  const named = Object.entries(shapes).map(([name, shape]) => [`model.${name}.weight`, shape]);
  return {
    ...tinyTokenizer(),
    'config.json': JSON.stringify({
      model_type: 'llama',
      hidden_act: 'silu',
      hidden_size: WIDTH,
      intermediate_size: 2 * WIDTH,
      num_hidden_layers: 1,
      num_attention_heads: 2,
      num_key_value_heads: 1,
      max_position_embeddings: 512,
      tie_word_embeddings: true,
      vocab_size: tinyVocabulary.length,
      ...config,
    }),
    'model.safetensors': checkpoint(Object.fromEntries(named), undefined, seed),
  };
}

/** For a stand-in hub's `models`: another tiny model under each of the catalogue's repositories. */
export function tinyCatalogue(): Record<string, ModelFiles> {
  return Object.fromEntries(
    languageModels.map(({ repository }, at) => [repository, tinyLanguageModel(at + 1)]),
  );
}
