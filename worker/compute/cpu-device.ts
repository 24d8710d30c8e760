import { InferenceSession, Tensor as OnnxTensor } from 'onnxruntime-node';
import type { Device, Program, Tensor } from './device.ts';
import { Graph, type Value } from './graph.ts';
import { onnxModel } from './onnx-model.ts';

interface Compiled {
  session: InferenceSession;
  outputs: [string, Value][];
}

/**
 * ONNX Runtime on one core. Cores are shared out between tasks rather than inside an operator:
 * our operators are small, and a sum's order then never depends on the thread count.
 */
export class CpuDevice implements Device {
  private readonly compiled = new Map<string, Promise<Compiled>>();

  async run<Output extends string>(
    program: Program<Output>,
    inputs: Record<string, Tensor>,
  ): Promise<Record<Output, Tensor>> {
    if (!this.compiled.has(program.key)) this.compiled.set(program.key, compile(program));
    const { session, outputs } = await (this.compiled.get(program.key) as Promise<Compiled>);
    const feeds: Record<string, OnnxTensor> = {};
    for (const name in inputs) feeds[name] = new OnnxTensor(inputs[name].data, inputs[name].shape);
    const fetched = await session.run(feeds);
    const results: Record<string, Tensor> = {};
    for (const [name, value] of outputs) {
      const { data, dims } = fetched[value.name];
      results[name] = { data: data as Tensor['data'], shape: dims };
    }
    return results;
  }
}

async function compile(program: Program<string>): Promise<Compiled> {
  const graph = new Graph();
  const outputs = program.build(graph);
  const session = await InferenceSession.create(onnxModel(graph, Object.values(outputs)), {
    intraOpNumThreads: 1,
    interOpNumThreads: 1,
    logSeverityLevel: 4,
  });
  return { session, outputs: Object.entries(outputs) };
}
