import type { Graph, Value } from './graph.ts';

/** Row-major values. They must not lie in shared memory, which ONNX Runtime refuses. */
export interface Tensor<Data = Float32Array | Float64Array | BigInt64Array> {
  shape: readonly number[];
  data: Data;
}

/** A graph and its outputs. Programs with one key must be the same: a device compiles each once. */
export interface Program<Output extends string> {
  key: string;
  build(graph: Graph): Record<Output, Value>;
}

/** Where tensor arithmetic runs. Each thread has its own. A call costs tens of microseconds. */
export interface Device {
  run<Output extends string>(
    program: Program<Output>,
    inputs: Record<string, Tensor>,
  ): Promise<Record<Output, Tensor>>;
}

export function tensor<Data extends Tensor['data']>(data: Data, ...shape: number[]): Tensor<Data> {
  return { data, shape };
}

/** The values of an output that its program makes as float32. */
export function floats({ data }: Tensor): Float32Array {
  if (data instanceof Float32Array) return data;
  throw new TypeError('The tensor is not float32.');
}
