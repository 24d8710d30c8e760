import { Random } from '../../../compute/random.ts';
import { encodeSafetensors } from '../../../formats/tensor-file.ts';
import { vocabulary, WIDTH } from '../tiny-graphs.fixture.ts';
import { preprocessor, tinyMiniLm, type ModelFiles } from '../tiny-models.fixture.ts';

type Shapes = Record<string, number[]>;

const sizes = { hidden_size: WIDTH, num_hidden_layers: 2, num_attention_heads: 2 };

function affine(name: string, ...shape: number[]): Shapes {
  return { [`${name}.weight`]: shape, [`${name}.bias`]: [shape[0]] };
}

function inLayers(shapes: Shapes): Shapes {
  const layer = (at: number) =>
    Object.entries(shapes).map(([name, shape]) => [`encoder.layer.${at}.${name}`, shape]);
  return Object.fromEntries([...layer(0), ...layer(1)]);
}

function attention(name: string): Shapes {
  const parts = ['query', 'key', 'value'].map((part) => affine(`${name}.${part}`, WIDTH, WIDTH));
  return Object.assign(affine('attention.output.dense', WIDTH, WIDTH), ...parts);
}

export function checkpoint(shapes: Shapes, rename = (name: string) => name, seed = 7): Uint8Array {
  const random = new Random(seed);
  const tensors = Object.entries(shapes).map(([name, shape]) => {
    const length = shape.reduce((product, each) => product * each);
    const centre = /norm\d?\.weight|lambda/i.test(name) ? 1 : 0;
    const values = Float32Array.from({ length }, () => centre + 0.2 * random.normal());
    return { name: rename(name), shape, values };
  });
  return encodeSafetensors(tensors, { format: 'pt' });
}

/** A BERT as the Hub holds one, with no ONNX build. `rename` changes its tensors' names. */
export function bertCheckpoint(config = {}, rename?: (name: string) => string): ModelFiles {
  const { 'onnx/model.onnx': graph, ...settings } = tinyMiniLm();
  const shapes = {
    'embeddings.word_embeddings.weight': [vocabulary.length, WIDTH],
    'embeddings.position_embeddings.weight': [64, WIDTH],
    'embeddings.token_type_embeddings.weight': [2, WIDTH],
    ...affine('embeddings.LayerNorm', WIDTH),
    ...inLayers({
      ...attention('attention.self'),
      ...affine('attention.output.LayerNorm', WIDTH),
      ...affine('intermediate.dense', 4 * WIDTH, WIDTH),
      ...affine('output.dense', WIDTH, 4 * WIDTH),
      ...affine('output.LayerNorm', WIDTH),
    }),
  };
  const bert = { model_type: 'bert', intermediate_size: 4 * WIDTH, vocab_size: vocabulary.length };
  return {
    ...settings,
    'config.json': JSON.stringify({ ...bert, ...sizes, max_position_embeddings: 64, ...config }),
    'model.safetensors': checkpoint(shapes, rename),
  };
}

/** A DINOv2 that sees 224 pixels, and whose table of positions is for 20 × 20 patches. */
export function dinov2Checkpoint(config = {}): ModelFiles {
  const shapes = {
    'embeddings.cls_token': [1, 1, WIDTH],
    'embeddings.position_embeddings': [1, 401, WIDTH],
    ...affine('embeddings.patch_embeddings.projection', WIDTH, 3, 14, 14),
    ...inLayers({
      ...affine('norm1', WIDTH),
      ...attention('attention.attention'),
      'layer_scale1.lambda1': [WIDTH],
      ...affine('norm2', WIDTH),
      ...affine('mlp.fc1', 4 * WIDTH, WIDTH),
      ...affine('mlp.fc2', WIDTH, 4 * WIDTH),
      'layer_scale2.lambda1': [WIDTH],
    }),
    ...affine('layernorm', WIDTH),
  };
  return {
    'config.json': JSON.stringify({
      model_type: 'dinov2',
      ...sizes,
      image_size: 280,
      patch_size: 14,
      ...config,
    }),
    ...preprocessor({ size: { shortest_edge: 224 }, crop_size: 224 }),
    'model.safetensors': checkpoint(shapes),
  };
}
