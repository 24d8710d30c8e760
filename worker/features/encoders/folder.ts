import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z, type ZodType } from 'zod';
import { InputError } from '../../../protocol/errors.ts';
import { Parser, SyntaxFault } from '../../formats/records/json/parser.ts';
import { jsonOf } from '../../formats/records/value.ts';
import type { Conversion } from './convert/conversion.ts';
import { bestGraph, SHARDS, WEIGHTS, type GraphStem } from './model-files.ts';

const PARTS = ['', 'onnx', '1_Pooling'];
const MOST_POINTER_BYTES = 1024;

const shardsSchema = z.object({ weight_map: z.record(z.string(), z.string()).default({}) });

const causes: Record<string, string> = {
  ENOENT: 'there is no such folder',
  ENOTDIR: 'it is a file; give the folder that holds the model and its settings',
  EACCES: 'you may not read it',
  EPERM: 'you may not read it',
};

export interface ModelFile {
  path: string;
  /** Of the weights as they are run, external data included. */
  bytes: number;
  /** Whether its matrix products run in int8. */
  quantised: boolean;
  /** Changes with the folder's files, and with how the model is converted. */
  stamp: string;
  /** For safetensors, which must be made into a graph. */
  conversion?: Conversion;
  /** For a model so large that it would else take more threads than it may have. */
  mostThreads?: number;
}

interface FileFacts {
  size: number;
  mtimeMs: number;
}

function unreadable(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`${path} cannot be read as a model: ${causes[code] ?? message}.`);
}

/** A model's folder as the Hugging Face Hub lays it out. File names use `/` on every system. */
export class ModelFolder {
  readonly path: string;
  /** Of the files' names, sizes and times: hashing the weights would make opening slow. */
  readonly stamp: string;
  private readonly files: Map<string, FileFacts>;

  private constructor(path: string, files: Map<string, FileFacts>, commit?: string) {
    this.path = path;
    this.files = files;
    this.stamp = createHash('sha256')
      .update(commit ?? JSON.stringify([path, ...files]))
      .digest('hex');
  }

  /** A `commit` stands for the files, so that another tool may add some without changing the stamp. */
  static async open(path: string, commit?: string): Promise<ModelFolder> {
    const files = new Map<string, FileFacts>();
    for (const part of PARTS) {
      const names = await readdir(join(path, part)).catch((error: unknown) => {
        if (!part) throw unreadable(path, error);
        return [];
      });
      for (const name of names.filter((each) => !each.startsWith('.')).sort()) {
        const facts = await stat(join(path, part, name)).catch(() => undefined);
        if (!facts?.isFile()) continue;
        files.set(part ? `${part}/${name}` : name, { size: facts.size, mtimeMs: facts.mtimeMs });
      }
    }
    return new ModelFolder(path, files, commit);
  }

  /** The path of a file at the top, or else in `onnx/`, where some exports put their settings. */
  find(name: string): string | undefined {
    const found = [name, `onnx/${name}`].find((each) => this.files.has(each));
    return found && join(this.path, found);
  }

  /** A file that is absent reads as `{}`. */
  async settings<Settings>(name: string, schema: ZodType<Settings>): Promise<Settings> {
    const path = this.find(name);
    const { success, data, error } = schema.safeParse(path ? await readJson(path) : {});
    if (success) return data;
    const [{ path: keys, message }] = error.issues;
    throw new InputError(`${[path, ...keys.slice(0, 1)].join(', ')}: ${message}.`);
  }

  /** `stem.onnx` or else the best of its variants; with `fast`, an int8 build if there is one. */
  async graph(stem: GraphStem, fast: boolean): Promise<ModelFile | undefined> {
    const graph = bestGraph([...this.files.keys()], stem, fast);
    return graph && { ...(await this.modelFile(graph.name)), quantised: graph.quantised };
  }

  async weights(): Promise<ModelFile | undefined> {
    return this.files.has(WEIGHTS) ? this.modelFile(WEIGHTS) : undefined;
  }

  /** The safetensors: one file, or the shards that an index lists; none if there are neither. */
  async shards(): Promise<ModelFile[]> {
    const whole = await this.weights();
    if (whole) return [whole];
    const names = await this.shardNames();
    const absent = names.find((name) => !this.files.has(name));
    if (absent) throw new InputError(`${this.path} lacks ${absent}, which ${SHARDS} lists.`);
    return Promise.all(names.map((name) => this.modelFile(name)));
  }

  async shardNames(): Promise<string[]> {
    const { weight_map: shardOf } = await this.settings(SHARDS, shardsSchema);
    return [...new Set(Object.values(shardOf))];
  }

  private async modelFile(name: string): Promise<ModelFile> {
    const path = join(this.path, name);
    const bytes = [...this.files]
      .filter(([other]) => other.startsWith(name))
      .reduce((sum, [, facts]) => sum + facts.size, 0);
    if (bytes < MOST_POINTER_BYTES) await refusePointer(path);
    return { path, bytes, quantised: false, stamp: `${this.stamp} ${name} ${bytes}` };
  }
}

export function readText(path: string): Promise<string> {
  return readFile(path, 'utf8').catch((error: unknown) => {
    throw unreadable(path, error);
  });
}

async function refusePointer(path: string): Promise<void> {
  if (!(await readText(path)).startsWith('version https://git-lfs')) return;
  throw new InputError(`${path} is a Git LFS pointer, not the model. Run: git lfs pull`);
}

/** Python also writes NaN and Infinity, which read as null. */
export async function readJson(path: string): Promise<unknown> {
  const text = await readText(path);
  try {
    return JSON.parse(text);
  } catch {
    // The lenient parser is slower, which a large vocabulary would feel.
    const parser = new Parser(`${text}\n`);
    try {
      return JSON.parse(jsonOf(parser.value()));
    } catch (error) {
      const [at, cause] =
        error instanceof SyntaxFault
          ? [error.at, error.message]
          : [text.length, 'it ends too soon'];
      const line = text.slice(0, at).split('\n').length;
      throw new InputError(`${path} is not valid JSON, at line ${line}: ${cause}.`);
    }
  }
}
