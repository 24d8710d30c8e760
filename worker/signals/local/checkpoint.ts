import { realpath } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { Value, type Graph } from '../../compute/graph.ts';
import { Job } from '../../compute/job.ts';
import { elementCodes, type ExternalConstant } from '../../compute/onnx-model.ts';
import { byteCountOf } from '../../formats/arrays/layout.ts';
import { readHeader } from '../../formats/arrays/safetensors.ts';
import { openSource } from '../../formats/source.ts';

/** ONNX's numbers for the kinds of floating point, by their kind and size. */
const codes: Record<string, number> = { f4: elementCodes.float32, f2: 10, brain2: 16 };

/** A model with a head nests the rest under its own name. */
const NESTING = /^(model|transformer|gpt_neox)\./;

async function constantsIn(path: string, location: string): Promise<ExternalConstant[]> {
  const source = await openSource(path);
  const reader = await source.open();
  const header = await readHeader(source, reader, new Job()).finally(() => reader.close());
  return header.tensors.flatMap(({ name, layout, start }) => {
    const code = codes[`${layout.kind}${layout.itemBytes}`];
    const place = { location, offset: header.dataOffset + start, length: byteCountOf(layout) };
    return code ? { name: name.replace(NESTING, ''), code, shape: layout.shape, ...place } : [];
  });
}

/**
 * Where each tensor of a model's safetensors lies. A graph only points to them, and the runtime
 * reads them from there, so no converted copy is written and a model may be of any size.
 */
export class Checkpoint {
  /** The runtime follows no link out of a model's folder, so this is where the files really are. */
  readonly folder: string;
  private readonly path: string;
  private readonly stored: Map<string, ExternalConstant>;
  private readonly values = new Map<string, Value>();

  private constructor(path: string, folder: string, constants: ExternalConstant[]) {
    [this.path, this.folder] = [path, folder];
    this.stored = new Map(constants.map((each) => [each.name, each]));
  }

  static async read(paths: string[]): Promise<Checkpoint> {
    const real = await Promise.all(paths.map((path) => realpath(path)));
    const stray = real.findIndex((path) => dirname(path) !== dirname(real[0]));
    if (stray >= 0)
      throw new InputError(`${paths[stray]} must lie in one folder with ${paths[0]}.`);
    const all = await Promise.all(paths.map((path, at) => constantsIn(path, basename(real[at]))));
    return new Checkpoint(paths[0], dirname(real[0]), all.flat());
  }

  get weightCount(): number {
    const sizes = [...this.stored.values()].map(({ shape }) => shape.reduce((a, b) => a * b, 1));
    return sizes.reduce((a, b) => a + b, 0);
  }

  /** Those that the graph has asked for. */
  get used(): ExternalConstant[] {
    return [...this.stored.values()].filter(({ name }) => this.values.has(name));
  }

  has(name: string): boolean {
    return this.stored.has(name);
  }

  /** As float32. */
  get(graph: Graph, name: string): Value {
    const code = this.stored.get(name)?.code;
    if (!code)
      throw new InputError(
        `${this.path} has no tensor ${quoted(name)}, which config.json calls for.`,
      );
    let value = this.values.get(name);
    if (!value) {
      value = new Value(graph, name, 'float32');
      if (code !== codes.f4) value = value.apply('Cast', [], { to: codes.f4 });
      this.values.set(name, value);
    }
    return value;
  }
}
