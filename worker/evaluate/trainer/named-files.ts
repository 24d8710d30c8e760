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

export class NamedFiles {
  /** The names of those that have changed since they were first looked at. */
  readonly changed = new Set<string>();
  private readonly paths: string[];
  private readonly known = new Map<string, SourceFingerprint | null>();
  private first: string[] | undefined;

  constructor({ command, cwd, program }: CheckedCommand) {
    const words = command.slice(1).flatMap((word, at) => candidatesOf(word, command[at]));
    this.paths = [...new Set([program, ...words.map((word) => resolve(cwd, word))])];
  }

  /** What they hold now. It is asked before each trial, since a script may be edited meanwhile. */
  async state(job: Job): Promise<string[]> {
    const state = await Promise.all(this.paths.map((path) => this.stateOf(path, job)));
    const first = (this.first ??= state);
    for (const [at, path] of this.paths.entries())
      if (state[at] !== first[at]) this.changed.add(basename(path));
    return state;
  }

  private async stateOf(path: string, job: Job): Promise<string> {
    const found = await statOf(path);
    if (!found?.isFile()) return '';
    const stamp = `${found.size} ${found.mtimeMs}`;
    if (found.size > MOST_HASHED_BYTES) return stamp;
    const hashed = await fingerprintOf(path, this.known.get(path), job).catch(() => null);
    this.known.set(path, hashed);
    return hashed?.sha256 ?? stamp;
  }
}
