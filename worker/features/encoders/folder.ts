import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { ZodType } from 'zod';
import { InputError } from '../../../protocol/errors.ts';

const PARTS = ['', 'onnx', '1_Pooling'];
/** Optimum's, Transformers.js's and Sentence Transformers' suffixes; the most faithful first. */
const VARIANTS = [/^$/, /^_O[1-3]$/, /^_fp16$/, /^_quantized$/, /^_q?u?int8/, /^_(q4|bnb4)$/];
const MOST_POINTER_BYTES = 1024;

const causes: Record<string, string> = {
  ENOENT: 'there is no such folder',
  ENOTDIR: 'it is a file; give the folder that holds the model and its settings',
  EACCES: 'you may not read it',
  EPERM: 'you may not read it',
};

export interface ModelFile {
  path: string;
  /** With its external data. */
  bytes: number;
  /** Such a model scales activations by the whole batch's range, so rows affect each other. */
  quantised: boolean;
  /** The folder's. */
  stamp: string;
}

interface FileFacts {
  size: number;
  mtimeMs: number;
}

function unreadable(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`${path} cannot be read as an encoder: ${causes[code] ?? message}.`);
}

/** A model's folder as the Hugging Face Hub lays it out. File names use `/` on every system. */
export class ModelFolder {
  readonly path: string;
  /** Of the files' names, sizes and times: hashing the weights would make opening slow. */
  readonly stamp: string;
  private readonly files: Map<string, FileFacts>;

  private constructor(path: string, files: Map<string, FileFacts>) {
    this.path = path;
    this.files = files;
    this.stamp = createHash('sha256')
      .update(JSON.stringify([path, ...files]))
      .digest('hex');
  }

  static async open(path: string): Promise<ModelFolder> {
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
    return new ModelFolder(path, files);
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

  /** `stem.onnx`, or else the best of its variants. */
  async model(stem: string): Promise<ModelFile | undefined> {
    const pattern = new RegExp(`^(?:onnx/)?${stem}(.*)\\.onnx$`);
    for (const variant of VARIANTS) {
      for (const [name, { size }] of this.files) {
        const suffix = pattern.exec(name)?.[1];
        if (suffix === undefined || !variant.test(suffix)) continue;
        const path = join(this.path, name);
        if (size < MOST_POINTER_BYTES) await refusePointer(path);
        const bytes = [...this.files]
          .filter(([other]) => other.startsWith(name))
          .reduce((sum, [, facts]) => sum + facts.size, 0);
        return { path, bytes, quantised: /quantized|int8/.test(suffix), stamp: this.stamp };
      }
    }
    return undefined;
  }
}

function readText(path: string): Promise<string> {
  return readFile(path, 'utf8').catch((error: unknown) => {
    throw unreadable(path, error);
  });
}

async function refusePointer(path: string): Promise<void> {
  if (!(await readText(path)).startsWith('version https://git-lfs')) return;
  throw new InputError(`${path} is a Git LFS pointer, not the model. Run: git lfs pull`);
}

export async function readJson(path: string): Promise<unknown> {
  const text = await readText(path);
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new InputError(`${path} is not valid JSON.`);
  }
}
