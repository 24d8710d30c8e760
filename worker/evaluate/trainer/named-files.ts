/** The files that a trainer's command names. A change to one makes its earlier results stale. */
import { basename, resolve, win32 } from 'node:path';
import type { CheckedCommand } from '../../../protocol/experiment/trainer.ts';
import type { Job } from '../../compute/job.ts';
import { fingerprintOf, type SourceFingerprint } from '../../dataset/sources/source-fingerprint.ts';
import { statOf } from './command.ts';

/** A larger file is known by its size and time. */
const MOST_HASHED_BYTES = 2 ** 26;
const SCRIPT = /\.(py|ipynb|sh|[cm]?[jt]s|r|jl|lua|pl|rb|ps1|bat|cmd|jar)$/i;

/** A word itself, what follows its `=`, and after `-m` the module that Python would run. */
function candidatesOf(word: string, before: string): string[] {
  const module = word.replaceAll('.', '/');
  const modules = before === '-m' ? [`${module}.py`, `${module}/__main__.py`] : [];
  return [word, word.slice(word.indexOf('=') + 1), ...modules].filter(Boolean);
}

/** Such as "python train.py". The other arguments may be secrets, and a report is passed on. */
export function titleOfCommand([program, ...args]: string[]): string {
  const script = args.find(
    (word, at) => (SCRIPT.test(word) && !word.includes('=')) || args[at - 1] === '-m',
  );
  return [program, script ?? []]
    .flat()
    .map((word) => win32.basename(word))
    .join(' ');
}

/** By path. `content` is empty where there is no file, and `stamp` changes with every write. */
export type FileStates = Map<string, { content: string; stamp: string }>;

export class NamedFiles {
  /** Those that the trainer itself writes, such as its log. No result depends on them. */
  outputs = new Set<string>();
  private readonly program: string | undefined;
  private readonly paths: string[];
  private readonly known = new Map<string, SourceFingerprint | null>();
  private readonly versions = new Map<string, Set<string>>();

  /** A function names none. */
  constructor(checked?: CheckedCommand) {
    const { command = [], cwd = '', program } = checked ?? {};
    const words = command.slice(1).flatMap((word, at) => candidatesOf(word, command[at]));
    this.program = program;
    this.paths = [...new Set([program ?? [], words.map((word) => resolve(cwd, word))].flat())];
  }

  /** The names of the inputs that were edited between two looks. */
  get edited(): string[] {
    const paths = this.paths.filter((path) => (this.versions.get(path)?.size ?? 0) > 1);
    return paths.filter((path) => !this.outputs.has(path)).map((path) => basename(path));
  }

  /** It is asked around each trial, since a script may be edited meanwhile. */
  async look(job: Job): Promise<FileStates> {
    const states: FileStates = new Map();
    for (const path of this.paths) {
      const found = await statOf(path);
      const stamp = found?.isFile() ? `${found.size} ${found.mtimeMs}` : '';
      const isHashed = found?.isFile() && found.size <= MOST_HASHED_BYTES;
      const content = (isHashed && (await this.hashOf(path, job))) || stamp;
      if (content)
        this.versions.set(path, (this.versions.get(path) ?? new Set<string>()).add(content));
      states.set(path, { content, stamp });
    }
    return states;
  }

  inputsIn(states: FileStates): (string | null)[] {
    return Array.from(states, ([path, { content }]) => (this.outputs.has(path) ? null : content));
  }

  /**
   * A file that was written during a trial is taken for an output, unless it is code. If it was the
   * curator who edited it, the next trial that succeeds leaves it alone, and it is an input again.
   */
  learn(before: FileStates, after: FileStates, succeeded: boolean): void {
    for (const path of this.paths) {
      const isWritten = before.get(path)?.stamp !== after.get(path)?.stamp;
      if (isWritten && path !== this.program && !SCRIPT.test(path)) this.outputs.add(path);
      else if (succeeded) this.outputs.delete(path);
    }
  }

  private async hashOf(path: string, job: Job): Promise<string | undefined> {
    const hashed = await fingerprintOf(path, this.known.get(path), job).catch(() => null);
    this.known.set(path, hashed);
    return hashed?.sha256;
  }
}
