import type { Value } from '../../../compute/graph.ts';
import type { ModelConfig } from './conversion.ts';
import type { Affine, Layers } from './layers.ts';
import { feedForward, selfAttention } from './transformer.ts';

/** Added to the scores of padding, whose share of attention then rounds to 0. */
const MASKED = -1e9;
/** MPNet tells distances apart exactly up to 8, and by their logarithm up to 128. */
const EXACT_DISTANCES = 8;
const MOST_DISTANCE = 128;

/** Where a family keeps the parts of a layer. */
interface LayerNames {
  layer: string;
  projections: string[];
  output: string;
  dense: string[];
  norms: string[];
}

const bert: LayerNames = {
  layer: 'encoder.layer',
  projections: ['attention.self.query', 'attention.self.key', 'attention.self.value'],
  output: 'attention.output.dense',
  dense: ['intermediate.dense', 'output.dense'],
  norms: ['attention.output.LayerNorm', 'output.LayerNorm'],
};

const otherNames: Record<string, LayerNames> = {
  distilbert: {
    layer: 'transformer.layer',
    projections: ['attention.q_lin', 'attention.k_lin', 'attention.v_lin'],
    output: 'attention.out_lin',
    dense: ['ffn.lin1', 'ffn.lin2'],
    norms: ['sa_layer_norm', 'output_layer_norm'],
  },
  mpnet: {
    ...bert,
    projections: ['attention.attn.q', 'attention.attn.k', 'attention.attn.v'],
    output: 'attention.attn.o',
    norms: ['attention.LayerNorm', 'output.LayerNorm'],
  },
};

function embedTokens(layers: Layers, config: ModelConfig, ids: Value, positions: Value): Value {
  const { weights } = layers;
  const { shape, values } = weights.get('embeddings.position_embeddings.weight');
  const width = shape[1];
  // Every token is of the first type, so its vector is added to the positions' once.
  const type = weights.find('embeddings.token_type_embeddings.weight')?.values;
  const placed = values
    .subarray(config.firstPosition * width)
    .map((value, at) => value + (type?.[at % width] ?? 0));
  const table = layers.floats({ shape: [placed.length / width, width], values: placed });
  const sum = layers.lookUp('embeddings.word_embeddings', ids).add(table.lookUp(positions));
  return layers.layerNorm(sum, 'embeddings.LayerNorm', config.epsilon);
}

/** MPNet's bias by the distance from query to key, as [batch, heads, tokens, tokens]. */
function distanceBias(layers: Layers, distances: Value): Value {
  const { shape, values } = layers.weights.get('encoder.relative_attention_bias.weight');
  const [buckets, heads] = shape;
  const table = new Float32Array((2 * MOST_DISTANCE + 1) * heads);
  for (let distance = -MOST_DISTANCE; distance <= MOST_DISTANCE; distance++) {
    const size = Math.abs(distance);
    const growth = Math.log2(size / EXACT_DISTANCES) / Math.log2(MOST_DISTANCE / EXACT_DISTANCES);
    const far = Math.min(buckets / 2 - 1, Math.floor(EXACT_DISTANCES * (1 + growth)));
    const bucket = (size < EXACT_DISTANCES ? size : far) + (distance > 0 ? buckets / 2 : 0);
    const row = values.subarray(bucket * heads, (bucket + 1) * heads);
    table.set(row, (distance + MOST_DISTANCE) * heads);
  }
  const rows = distances.apply('Clip', [-MOST_DISTANCE, MOST_DISTANCE]).add(MOST_DISTANCE);
  return layers
    .floats({ shape: [2 * MOST_DISTANCE + 1, heads], values: table })
    .lookUp(rows)
    .apply('Transpose', [], { perm: [0, 3, 1, 2] });
}

function attentionBias(layers: Layers, config: ModelConfig, positions: Value): Value {
  const mask = layers.asFloats(layers.graph.input('attention_mask', 'int64'));
  // A padded query attends as any other does: only its row of the square is needed.
  const everyQuery = mask.reshape([0, 1, -1, 1]).mul(0);
  const padding = mask.reshape([0, 1, 1, -1]).sub(1).mul(-MASKED).add(everyQuery);
  if (config.model_type !== 'mpnet') return padding;
  const distances = positions.reshape([0, 1, -1]).sub(positions.reshape([0, -1, 1]));
  return padding.add(distanceBias(layers, distances));
}

/** BERT and its relatives: the last hidden state, as [batch, tokens, width]. */
export function textTransformer(layers: Layers, config: ModelConfig): Value {
  const names = otherNames[config.model_type] ?? bert;
  const [ids, positions] = ['input_ids', 'position_ids'].map((name) =>
    layers.graph.input(name, 'int64'),
  );
  const bias = attentionBias(layers, config, positions);
  let tokens = embedTokens(layers, config, ids, positions);
  for (let layer = 0; layer < config.layers; layer++) {
    const affine = (name: string): Affine => layers.affine(`${names.layer}.${layer}.${name}`);
    const addAndNorm = (update: Value, norm: string): Value =>
      layers.layerNorm(update.add(tokens), `${names.layer}.${layer}.${norm}`, config.epsilon);
    const attended = selfAttention(layers, tokens, {
      projections: names.projections.map(affine),
      output: affine(names.output),
      heads: config.heads,
      bias,
    });
    tokens = addAndNorm(attended, names.norms[0]);
    const update = feedForward(layers, tokens, names.dense.map(affine), config.activation);
    tokens = addAndNorm(update, names.norms[1]);
  }
  return tokens;
}
