import { Graph, type Attributes, type Value } from '../../../compute/graph.ts';
import { elementCodes } from '../../../compute/onnx-model.ts';
import { int8Product, quantiseRows, TABLE_LEVELS, type InputRange } from './int8.ts';
import { transposed, type Weight, type Weights } from './weights.ts';

/** An affine map with a row of `weight` and a cell of `bias` for each output. */
export interface Affine {
  weight: Weight;
  bias: Float32Array;
}

/** The map followed by a factor for each output, as one map. */
export function scaledOutputs({ weight, bias }: Affine, factors: Float32Array): Affine {
  const width = weight.values.length / factors.length;
  const values = weight.values.map((value, at) => value * factors[Math.floor(at / width)]);
  return { weight: { ...weight, values }, bias: bias.map((value, at) => value * factors[at]) };
}

/** Maps of one input, as one map whose outputs stand side by side. */
export function joined(maps: Affine[]): Affine {
  const join = (parts: Float32Array[]): Float32Array => {
    const whole = new Float32Array(parts.length * parts[0].length);
    parts.forEach((part, at) => whole.set(part, at * part.length));
    return whole;
  };
  const bias = join(maps.map((map) => map.bias));
  const values = join(maps.map((map) => map.weight.values));
  return { weight: { shape: [bias.length, values.length / bias.length], values }, bias };
}

/** Adds a checkpoint's layers to a graph, with their matrices in int8 if `quantised`. */
export class Layers {
  readonly graph = new Graph();
  readonly weights: Weights;
  readonly quantised: boolean;

  constructor(weights: Weights, quantised: boolean) {
    this.weights = weights;
    this.quantised = quantised;
  }

  floats({ shape, values }: Weight): Value {
    return this.graph.constant('float32', shape, values);
  }

  vector(values: Float32Array): Value {
    return this.floats({ shape: [values.length], values });
  }

  affine(name: string): Affine {
    const weight = this.weights.get(`${name}.weight`);
    const bias = this.weights.find(`${name}.bias`)?.values ?? new Float32Array(weight.shape[0]);
    return { weight, bias };
  }

  linear(input: Value, { weight, bias }: Affine, range: InputRange = 'signed'): Value {
    if (this.quantised) return int8Product(input, weight, range).add(this.vector(bias));
    const shape = [weight.values.length / bias.length, bias.length];
    const matrix = this.floats({ shape, values: transposed(weight.values, bias.length) });
    return input.apply('MatMul', [matrix]).add(this.vector(bias));
  }

  /** The rows of an embedding table that `ids` name. */
  lookUp(name: string, ids: Value): Value {
    const table = this.weights.get(`${name}.weight`);
    if (!this.quantised) return this.floats(table).lookUp(ids);
    const { codes, steps } = quantiseRows(table, TABLE_LEVELS);
    const rows = this.graph.constant('int8', table.shape, codes).lookUp(ids);
    const factors = this.floats({ shape: [steps.length, 1], values: steps }).lookUp(ids);
    return this.asFloats(rows).mul(factors);
  }

  asFloats(input: Value): Value {
    return this.graph.operation('Cast', [input], { to: elementCodes.float32 }, ['float32'])[0];
  }

  layerNorm(input: Value, name: string, epsilon: number): Value {
    const { weight, bias } = this.affine(name);
    const operands = [this.vector(weight.values), this.vector(bias)];
    return input.apply('LayerNormalization', operands, { epsilon });
  }

  convolution(input: Value, { weight, bias }: Affine, attributes: Attributes): Value {
    return input.apply('Conv', [this.floats(weight), this.vector(bias)], attributes);
  }

  /** Positions `start` up to `end` of one axis. */
  slice(input: Value, axis: number, start: number, end: number): Value {
    const bounds = [start, end, axis].map((each) => this.graph.integers([each]));
    return input.apply('Slice', bounds);
  }
}
