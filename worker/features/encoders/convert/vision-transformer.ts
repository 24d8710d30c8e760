import type { Value } from '../../../compute/graph.ts';
import type { Size } from '../picture-settings.ts';
import type { ModelConfig } from './conversion.ts';
import { scaledOutputs, type Affine, type Layers } from './layers.ts';
import { feedForward, selfAttention } from './transformer.ts';
import type { Weight } from './weights.ts';

/**
 * DINOv2 learnt from crops of 7 × 7 and 16 × 16 patches, which read only part of its table of
 * positions. Other small grids read cells that those crops never trained, and lose up to ten points
 * of accuracy; the nearer of the two grids, stretched, does not.
 */
const LOCAL_CROP_GRID = 7;
const GLOBAL_CROP_GRID = 16;

function trainedGridNear({ width }: Size): Size {
  const side = 2 * width < LOCAL_CROP_GRID + GLOBAL_CROP_GRID ? LOCAL_CROP_GRID : GLOBAL_CROP_GRID;
  return { width: side, height: side };
}

/** The position embeddings of a grid of patches, as [1, patches, width]. */
function patchPositions(layers: Layers, { values, shape }: Weight, grids: Size[]): Value {
  const { graph } = layers;
  const [, count, width] = shape;
  const side = Math.round(Math.sqrt(count - 1));
  let table = layers
    .floats({ shape: [1, side, side, width], values: values.subarray(width) })
    .apply('Transpose', [], { perm: [0, 3, 1, 2] });
  for (const grid of grids) {
    const sizes = graph.integers([1, width, grid.height, grid.width]);
    table = table.apply('Resize', [graph.absent(), graph.absent(), sizes], { mode: 'cubic' });
  }
  return table.reshape([1, width, -1]).apply('Transpose', [], { perm: [0, 2, 1] });
}

/** The class token, any register tokens and the patches, as [batch, tokens, width]. */
function embedPatches(layers: Layers, config: ModelConfig, crop: Size): Value {
  const { graph, weights } = layers;
  const projection = layers.affine('embeddings.patch_embeddings.projection');
  const [width, , patch] = projection.weight.shape;
  const grid = { width: Math.floor(crop.width / patch), height: Math.floor(crop.height / patch) };
  const isSmall = config.model_type === 'dinov2' && grid.width < GLOBAL_CROP_GRID;
  const grids = isSmall ? [trainedGridNear(grid), grid] : [grid];
  const positions = weights.get('embeddings.position_embeddings');
  const patches = layers
    .convolution(graph.input('pixel_values'), projection, { strides: [patch, patch] })
    .reshape([0, width, -1])
    .apply('Transpose', [], { perm: [0, 2, 1] })
    .add(patchPositions(layers, positions, grids));

  const classToken = weights.get('embeddings.cls_token').values;
  const placed = classToken.map((value, at) => value + positions.values[at]);
  // Taken from a patch, so that the token is repeated for each picture of the batch.
  const first = layers.slice(patches, 1, 0, 1).mul(0).add(layers.vector(placed));
  return first.apply('Concat', [patches], { axis: 1 });
}

/** ViT and DINOv2: the class token after the last layer norm, as [batch, 1, width]. */
export function visionTransformer(layers: Layers, config: ModelConfig, crop: Size): Value {
  const isDino = config.model_type === 'dinov2';
  const [norms, dense] = isDino
    ? [
        ['norm1', 'norm2'],
        ['mlp.fc1', 'mlp.fc2'],
      ]
    : [
        ['layernorm_before', 'layernorm_after'],
        ['intermediate.dense', 'output.dense'],
      ];
  let tokens = embedPatches(layers, config, crop);
  for (let layer = 0; layer < config.layers; layer++) {
    const affine = (name: string): Affine => layers.affine(`encoder.layer.${layer}.${name}`);
    const scaled = (map: Affine, scale: string): Affine =>
      isDino
        ? scaledOutputs(map, layers.weights.get(`encoder.layer.${layer}.${scale}.lambda1`).values)
        : map;
    const normed = (name: string): Value =>
      layers.layerNorm(tokens, `encoder.layer.${layer}.${name}`, config.epsilon);

    const firstOnly = layer === config.layers - 1;
    const attended = selfAttention(layers, normed(norms[0]), {
      projections: ['query', 'key', 'value'].map((name) => affine(`attention.attention.${name}`)),
      output: scaled(affine('attention.output.dense'), 'layer_scale1'),
      heads: config.heads,
      firstOnly,
    });
    tokens = attended.add(firstOnly ? layers.slice(tokens, 1, 0, 1) : tokens);
    const maps = [affine(dense[0]), scaled(affine(dense[1]), 'layer_scale2')];
    tokens = tokens.add(feedForward(layers, normed(norms[1]), maps, config.activation));
  }
  return layers.layerNorm(tokens, 'layernorm', config.epsilon);
}
