import type { Value } from '../../../compute/graph.ts';
import type { ModelConfig } from './conversion.ts';
import { scaledOutputs, type Layers } from './layers.ts';

const BATCH_NORM_EPSILON = 1e-5;

/** A convolution that keeps the size but for its stride, with its batch norm folded in. */
function normedConvolution(layers: Layers, input: Value, name: string, stride: number): Value {
  const norm = (part: string): Float32Array =>
    layers.weights.get(`${name}.normalization.${part}`).values;
  const [variances, means, shifts] = ['running_var', 'running_mean', 'bias'].map(norm);
  const factors = norm('weight').map(
    (gain, at) => gain / Math.sqrt(variances[at] + BATCH_NORM_EPSILON),
  );
  const { weight } = scaledOutputs(layers.affine(`${name}.convolution`), factors);
  const bias = shifts.map((shift, at) => shift - means[at] * factors[at]);
  const pads = new Array<number>(4).fill(weight.shape[2] >> 1);
  return layers.convolution(input, { weight, bias }, { strides: [stride, stride], pads });
}

function residualBlock(layers: Layers, input: Value, name: string, strides: number[]): Value {
  let output = input;
  strides.forEach((stride, at) => {
    output = normedConvolution(
      layers,
      at ? output.map('Relu') : input,
      `${name}.layer.${at}`,
      stride,
    );
  });
  const shortcut = layers.weights.find(`${name}.shortcut.convolution.weight`)
    ? normedConvolution(layers, input, `${name}.shortcut`, Math.max(...strides))
    : input;
  return output.add(shortcut).map('Relu');
}

/** Transformers' ResNet: the mean of the last feature map, as [batch, width, 1, 1]. */
export function resnet(layers: Layers, config: ModelConfig): Value {
  let maps = normedConvolution(layers, layers.graph.input('pixel_values'), 'embedder.embedder', 2)
    .map('Relu')
    .apply('MaxPool', [], { kernel_shape: [3, 3], strides: [2, 2], pads: [1, 1, 1, 1] });
  config.depths.forEach((depth, stage) => {
    for (let block = 0; block < depth; block++) {
      const stride = block === 0 && (stage > 0 || config.downsample_in_first_stage) ? 2 : 1;
      const bottleneck = config.downsample_in_bottleneck ? [stride, 1, 1] : [1, stride, 1];
      const strides = config.layer_type === 'basic' ? [stride, 1] : bottleneck;
      maps = residualBlock(layers, maps, `encoder.stages.${stage}.layers.${block}`, strides);
    }
  });
  return maps.apply('GlobalAveragePool', []);
}
