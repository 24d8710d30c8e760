import { Random } from '../../compute/random.ts';
import { FLOAT, INT64, type TinyGraph } from './tiny-onnx.fixture.ts';

export const WIDTH = 16;
/** The side of the square that the picture models see. */
export const SIDE = 8;

const letters = [...'abcdefghijklmnopqrstuvwxyz0123456789'];
const words = ['cat', 'dog', 'bird', 'fish', 'red', 'green', 'blue', 'the'];
export const specialTokens = ['[PAD]', '[UNK]', '[CLS]', '[SEP]'];
/** Any other word of plain letters is spelled out, so different texts get different vectors. */
export const vocabulary = [
  ...specialTokens,
  ...words,
  ...letters,
  ...letters.map((letter) => `##${letter}`),
];

function weights(rows: number, seed: number): Float32Array {
  const random = new Random(seed);
  return Float32Array.from({ length: rows * WIDTH }, () => random.normal());
}

/** A row of `WIDTH` for each token. Padding's is not zero, so pooling it would show. */
export const tokenWeights = weights(vocabulary.length, 1);
/** A row of `WIDTH` for each value of a picture, channels first. */
export const pixelWeights = weights(3 * SIDE * SIDE, 2);

function integers(...values: number[]): TinyGraph['constants'][string] {
  return [BigInt64Array.from(values, BigInt), [values.length]];
}

export interface TextGraphOptions {
  inputs?: string[];
  shape?: (number | string)[];
  type?: number;
  /** The name of an output that sums all tokens, masked ones excepted if there is a mask. */
  summed?: string;
}

/** `last_hidden_state` is each token's row of `tokenWeights`. */
export function textGraph({
  inputs = ['input_ids', 'attention_mask', 'token_type_ids'],
  shape = ['batch_size', 'sequence_length'],
  type = INT64,
  summed,
}: TextGraphOptions = {}): TinyGraph {
  const graph: TinyGraph = {
    inputs: Object.fromEntries(inputs.map((name) => [name, [type, shape]])),
    constants: { table: [tokenWeights, [vocabulary.length, WIDTH]] },
    nodes: [['last_hidden_state', 'Gather', ['table', 'input_ids']]],
    outputs: ['last_hidden_state'],
  };
  if (!summed) return graph;
  Object.assign(graph.constants, { tokens: integers(1), features: integers(2) });
  const masked = inputs.includes('attention_mask');
  if (masked) {
    graph.nodes.push(
      ['mask', 'Cast', ['attention_mask'], { to: FLOAT }],
      ['column', 'Unsqueeze', ['mask', 'features']],
      ['seen', 'Mul', ['last_hidden_state', 'column']],
    );
  }
  const terms = masked ? 'seen' : 'last_hidden_state';
  graph.nodes.push([summed, 'ReduceSum', [terms, 'tokens'], { keepdims: 0 }]);
  graph.outputs.push(summed);
  return graph;
}

/**
 * With p = pixels × `pixelWeights`: `last_hidden_state` has the tokens p and |p|, `image_embeds` is
 * p, and `pooler_output` is -p.
 */
export function pictureGraph(outputs: string[], rows: number | string = 'pictures'): TinyGraph {
  const nodes: TinyGraph['nodes'] = [
    ['flat', 'Flatten', ['pixel_values']],
    ['image_embeds', 'MatMul', ['flat', 'projection']],
    ['pooler_output', 'Neg', ['image_embeds']],
    ['first', 'Unsqueeze', ['image_embeds', 'second_axis']],
    ['second', 'Abs', ['first']],
  ];
  if (outputs.includes('last_hidden_state')) {
    nodes.push(['last_hidden_state', 'Concat', ['first', 'second'], { axis: 1 }]);
  }
  return {
    inputs: { pixel_values: [FLOAT, [rows, 3, SIDE, SIDE]] },
    constants: { projection: [pixelWeights, [3 * SIDE * SIDE, WIDTH]], second_axis: integers(1) },
    nodes,
    outputs,
  };
}

/** Both sides in one graph, as Optimum exports CLIP. */
export function jointGraph(): TinyGraph {
  const text = textGraph({ inputs: ['input_ids', 'attention_mask'], summed: 'text_embeds' });
  const picture = pictureGraph(['image_embeds']);
  return {
    inputs: { ...text.inputs, ...picture.inputs },
    constants: { ...text.constants, ...picture.constants },
    nodes: [
      ...text.nodes,
      ...picture.nodes,
      ['logits_per_image', 'Gemm', ['image_embeds', 'text_embeds'], { transB: 1 }],
    ],
    outputs: ['logits_per_image', 'text_embeds', 'image_embeds'],
  };
}
