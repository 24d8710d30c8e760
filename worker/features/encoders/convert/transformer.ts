import type { Value } from '../../../compute/graph.ts';
import { joined, type Affine, type Layers } from './layers.ts';

export const activations = {
  gelu: 'com.microsoft.Gelu',
  gelu_new: 'com.microsoft.FastGelu',
  gelu_pytorch_tanh: 'com.microsoft.FastGelu',
  relu: 'Relu',
} as const;

export type Activation = keyof typeof activations;

export interface Attention {
  /** Of queries, keys and values. */
  projections: Affine[];
  output: Affine;
  heads: number;
  /** Added to the scores: [batch or 1, heads or 1, tokens, tokens]. */
  bias?: Value;
  /** Whether only the first token's result is wanted. */
  firstOnly?: boolean;
}

/** Of [batch, tokens, width]. */
export function selfAttention(
  layers: Layers,
  tokens: Value,
  { projections, output, heads, bias, firstOnly }: Attention,
): Value {
  const { graph } = layers;
  const projected = layers.linear(tokens, joined(projections));
  const types = projections.map(() => tokens.type);
  const [queries, keys, values] = graph.operation('Split', [projected], { axis: 2 }, types);
  const mixed = (firstOnly ? layers.slice(queries, 1, 0, 1) : queries).apply(
    'com.microsoft.MultiHeadAttention',
    [keys, values, ...(bias ? [graph.absent(), graph.absent(), bias] : [])],
    { num_heads: heads },
  );
  return layers.linear(mixed, output);
}

export function feedForward(
  layers: Layers,
  tokens: Value,
  [widening, narrowing]: Affine[],
  activation: Activation,
): Value {
  const hidden = layers.linear(tokens, widening).apply(activations[activation], []);
  return layers.linear(hidden, narrowing, 'activated');
}
