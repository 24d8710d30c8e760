import type { InferenceSession, Tensor } from 'onnxruntime-node';
import { InputError } from '../../../protocol/errors.ts';
import { listed } from '../../../protocol/words.ts';
import type { Device, Tensor as Input } from '../../compute/device.ts';
import { loadConverted } from './convert/converted-file.ts';
import type { ModelFile } from './folder.ts';
import { Loaded } from './loaded.ts';
import { threadsPerCopy } from './runner.ts';

export interface Feed {
  values: Float32Array | Int32Array;
  shape: number[];
}

export interface Output {
  data: Float32Array;
  /** The first axis is the batch. */
  shape: readonly number[];
}

/** A graph that is made when it is loaded, whose constants lie in files of `folder`. */
export interface MadeGraph {
  bytes: Uint8Array;
  folder: string;
}

const loaded = new Loaded<Network>();

function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (/protobuf parsing failed/i.test(message)) return 'it is damaged, or not an ONNX model';
  return message.replace(/\s+/g, ' ').replace(/[. ]+$/, '');
}

/** An ONNX model, loaded on this thread. Whatever goes wrong in it is its file's fault. */
export class Network {
  private readonly model: ModelFile;
  private readonly path: string;
  private readonly session: InferenceSession;
  /** The ONNX file, which a GPU loads for itself; none if the cache could not hold it. */
  private readonly graphPath: string | undefined;

  private constructor(model: ModelFile, session: InferenceSession, graph: string | Uint8Array) {
    this.model = model;
    this.path = model.path;
    this.session = session;
    this.graphPath = typeof graph === 'string' ? graph : undefined;
  }

  static load(
    model: ModelFile,
    part?: { name: string; make(): Promise<MadeGraph> },
  ): Promise<Network> {
    const start = async (graph: string | Uint8Array, folder?: string): Promise<Network> => {
      const external = folder && { model_external_initializers_file_folder_path: folder };
      const { InferenceSession } = await import('onnxruntime-node');
      // Given a path and not bytes, the runtime finds external data files by itself.
      const session = await InferenceSession.create(graph as string, {
        intraOpNumThreads: threadsPerCopy(model),
        interOpNumThreads: 1,
        logSeverityLevel: 4,
        // There may be fewer cores than threads, and one that spins would starve one that works.
        extra: { session: { intra_op: { allow_spinning: '0' }, ...external } },
      }).catch((error: unknown) => {
        throw new InputError(`${model.path} cannot be loaded: ${causeOf(error)}.`);
      });
      return new Network(model, session, graph);
    };
    return loaded.get(`${part?.name ?? ''} ${model.path}`, model.stamp, () => {
      if (part) return part.make().then(({ bytes, folder }) => start(bytes, folder));
      return model.conversion ? loadConverted(model, model.conversion, start) : start(model.path);
    });
  }

  get inputs(): readonly string[] {
    return this.session.inputNames;
  }

  get outputs(): readonly string[] {
    return this.session.outputNames;
  }

  takes(input: string): boolean {
    return this.session.inputNames.includes(input);
  }

  require(input: string): void {
    if (this.takes(input)) return;
    const inputs = listed(this.session.inputNames);
    throw new InputError(`${this.path} has no input ${input}. Its inputs are ${inputs}.`);
  }

  /** The length of an input's axis, if the export fixed it. */
  fixedLength(input: string, axis: number): number | undefined {
    const declared = this.session.inputMetadata.find(({ name }) => name === input);
    const length = declared?.isTensor ? declared.shape[axis] : undefined;
    return typeof length === 'number' && length > 0 ? length : undefined;
  }

  /**
   * Passes on those of `feeds` that the model declares, and gives the first of `wanted` it has.
   * Without a device, it runs on the processor.
   */
  async run(
    device: Device | undefined,
    feeds: Record<string, Feed>,
    wanted: string[],
  ): Promise<Output> {
    const name = this.outputAmong(wanted);
    const tensors = await this.tensorsOf(feeds);
    const onGpu = device && this.runOn(device, tensors, name);
    if (onGpu) return onGpu;
    const fetched = await this.session.run(tensors, [name]).catch((error: unknown) => {
      throw new InputError(`${this.path} cannot be run: ${causeOf(error)}.`);
    });
    const { data, dims, type } = fetched[name];
    if (data instanceof Float32Array && dims.length >= 2) return { data, shape: dims };
    const found = `${type} [${dims.join(', ')}]`;
    throw new InputError(`${this.path} gives ${name} as ${found}, not as float32 vectors.`);
  }

  /** A quantised model stays here, since its integer operators have no shaders. */
  private runOn(
    device: Device,
    tensors: Record<string, Tensor>,
    output: string,
  ): Output | undefined {
    const [{ stamp, quantised }, path] = [this.model, this.graphPath];
    if (quantised || !path || !device.runModel) return undefined;
    const inputs: Record<string, Input> = {};
    for (const [name, { data, dims }] of Object.entries(tensors)) {
      inputs[name] = { data: data as Input['data'], shape: dims };
    }
    const { data, shape = [] } = device.runModel({ path, stamp, inputs, output }) ?? {};
    return data instanceof Float32Array && shape.length >= 2 ? { data, shape } : undefined;
  }

  private outputAmong(wanted: string[]): string {
    const names = this.session.outputNames;
    const name = wanted.find((each) => names.includes(each));
    if (name) return name;
    if (names.length === 1 && names[0] !== 'logits') return names[0];
    throw new InputError(
      `${this.path} gives ${listed(names)}, but no embedding such as ${listed(wanted)}. ` +
        'Export it for feature extraction.',
    );
  }

  private async tensorsOf(feeds: Record<string, Feed>): Promise<Record<string, Tensor>> {
    const { Tensor } = await import('onnxruntime-node');
    const tensors: Record<string, Tensor> = {};
    for (const input of this.session.inputMetadata) {
      if (!(input.name in feeds) || !input.isTensor) {
        throw new InputError(`${this.path} needs an input that Winnow cannot give: ${input.name}.`);
      }
      const { values, shape } = feeds[input.name];
      if (input.type === 'int64') {
        tensors[input.name] = new Tensor(BigInt64Array.from(values, BigInt), shape);
      } else if (input.type === 'bool') {
        tensors[input.name] = new Tensor('bool', Uint8Array.from(values), shape);
      } else if (input.type === 'float16' && values.length === 0) {
        tensors[input.name] = new Tensor('float16', new Uint16Array(), shape);
      } else {
        const data = input.type === 'float32' ? new Float32Array(values) : values;
        tensors[input.name] = new Tensor(data, shape);
      }
    }
    return tensors;
  }
}
