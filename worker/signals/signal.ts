import type { SignalKind } from '../../protocol/methods/parameters.ts';
import type { Work } from '../compute/compute.ts';
import type { DiskCache } from '../compute/disk-cache.ts';
import { version } from '../compute/installation.ts';
import type { Memo } from '../compute/memo.ts';
import type { Corpus } from '../dataset/corpus/corpus.ts';
import type { Dataset } from '../dataset/dataset.ts';
import type { Objects } from '../features/features.ts';
import type { Pool } from '../features/pool.ts';

/** What all the work on one dataset shares. */
export interface Services {
  compute: Work['compute'];
  memory: Memo;
  disk: DiskCache | undefined;
  /** As its files give it, to match a file of the curator's to its rows and classes. */
  dataset: Dataset;
  /** The dataset's text, by source row, where it has any. */
  corpus?: Corpus;
  /** The dataset's boxes, where it has any. */
  objects?: Objects;
  /** What the curator has made of each source row, where a method should take their word. */
  rowStates?: Uint8Array;
  /** Collects, by key, the seconds that cached signals once took, for an honest selection time. */
  spared?: Map<string, number>;
}

/** Where a signal comes from. An empty path stands for the proxy. */
export interface Source {
  path: string;
  /** It was given as a recorded run, which an array's shape alone would not tell. */
  isRecording?: boolean;
  /** It was given for another signal, so nothing need be said if it does not serve this one. */
  isSecondary?: boolean;
  /** It was given as a language model, whose name `path` then is. */
  isModel?: boolean;
  referenceModel?: string;
}

/** What signals and methods work with. */
export interface Context extends Services, Work {
  pool: Pool;
  /** For a method that declares `usesTarget`: rows outside the pool, if there are any. */
  targetPool?: Pool;
  /** Where each signal that the running method declares comes from. */
  sources?: Partial<Record<SignalKind, Source>>;
  /** Collects a phrase for the source of each signal that is asked for. */
  consulted?: Map<SignalKind, string>;
  seed: number;
}

export interface SignalKey {
  /** Give it a new number whenever the computation changes, such as 'neighbours 2'. */
  name: string;
  /** What it depends on besides the features. */
  uses: ('labels' | 'seed' | 'target')[];
  parameters?: unknown;
  /** For values that hold shared memory, which does not survive the disk. */
  memoryOnly?: boolean;
}

interface Timed<Value> {
  value: Value;
  /** What it took from cold, with the signals that went into it. */
  seconds: number;
}

/** Computes a value once for its content, parameters and seed. Callers must not change it. */
export async function remember<Value>(
  { pool, targetPool, seed, compute, job, memory, disk, spared }: Context,
  { name, uses, parameters, memoryOnly }: SignalKey,
  make: () => Promise<Value>,
): Promise<Value> {
  const known = {
    seed,
    labels: pool.target.key,
    target: [targetPool?.features.key, targetPool?.target.key],
  };
  const inputs = uses.map((input) => known[input]);
  const { kind } = compute;
  const key = JSON.stringify([version, kind, name, pool.features.key, inputs, parameters]);
  let made = false;
  const { value, seconds } = await memory.get(key, job, async (): Promise<Timed<Value>> => {
    const store = memoryOnly ? undefined : disk;
    const stored = await store?.read<Timed<Value>>(key);
    if (stored) return stored;
    const [started, sparedBefore] = [performance.now(), sparedSeconds(spared)];
    const fresh = await make();
    const timed = {
      value: fresh,
      seconds: (performance.now() - started) / 1000 + sparedSeconds(spared) - sparedBefore,
    };
    made = true;
    if (compute.isStill(kind)) await store?.write(key, timed);
    return timed;
  });
  if (!spared?.has(key)) spared?.set(key, made ? 0 : seconds);
  return value;
}

export function sparedSeconds(spared: Context['spared']): number {
  return [...(spared?.values() ?? [])].reduce((sum, seconds) => sum + seconds, 0);
}
