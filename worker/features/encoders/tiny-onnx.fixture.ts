import type { Attributes } from '../../compute/graph.ts';
import { externalProto, nodeProto, repeated, serialise } from '../../compute/onnx-model.ts';
import type { Message } from '../../compute/onnx-model.ts';

export const FLOAT = 1;
export const INT32 = 6;
export const INT64 = 7;

/** Unlike the engine's own graphs, these name their outputs and declare their inputs' shapes. */
export interface TinyGraph {
  inputs: Record<string, [type: number, shape: (number | string)[]]>;
  constants: Record<string, [values: Float32Array | BigInt64Array, shape: number[]]>;
  nodes: [output: string, operator: string, inputs: string[], attributes?: Attributes][];
  outputs: string[];
}

/** A message with fields numbered from 1. */
function fields(...values: Message[number][1][]): Message {
  return values.map((value, at) => [at + 1, value]);
}

/** The model as `name`, and with `external` its weights as `name_data`. */
export function onnxFiles(
  name: string,
  graph: TinyGraph,
  external = false,
): Record<string, Uint8Array> {
  const weights: Uint8Array[] = [];
  const constants = Object.entries(graph.constants).map(([key, [values, shape]]): Message => {
    const bytes = new Uint8Array(values.buffer);
    const type = values instanceof Float32Array ? FLOAT : INT64;
    const head: Message = [...repeated(1, shape), [2, type], [8, key]];
    if (!external || type !== FLOAT) return [...head, [9, bytes]];
    const [location, offset] = [`${name.split('/').at(-1)}_data`, Buffer.concat(weights).length];
    weights.push(bytes);
    return externalProto({ name: key, code: type, shape, location, offset, length: bytes.length });
  });
  const nodes = graph.nodes.map(([output, operator, inputs, attributes = {}]) =>
    nodeProto({ operator, inputs, outputs: [output], attributes }),
  );
  const inputs = Object.entries(graph.inputs).map(([key, [type, shape]]) => {
    const axes = shape.map((length): Message => [[typeof length === 'number' ? 1 : 2, length]]);
    return fields(key, fields(fields(type, repeated(1, axes))));
  });
  const outputs = graph.outputs.map((key) => fields(key, fields(fields(FLOAT))));
  const body: Message = [
    ...repeated(1, nodes),
    [2, 'tiny'],
    ...repeated(5, constants),
    ...repeated(11, inputs),
    ...repeated(12, outputs),
  ];
  const model = serialise([
    [1, 8],
    [7, body],
    [8, [[2, 17]]],
  ]);
  return { [name]: model, ...(external && { [`${name}_data`]: Buffer.concat(weights) }) };
}
