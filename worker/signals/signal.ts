import type { Work } from '../compute/compute.ts';
import type { Corpus } from '../dataset/corpus.ts';
import { version } from '../compute/installation.ts';
import type { Pool } from '../features/pool.ts';
import type { DiskCache } from '../compute/disk-cache.ts';
import type { Memo } from './memo.ts';

/** What signals and methods work with. */
export interface Context extends Work {
  pool: Pool;
  /** For a method with `targetParameters`: labelled rows outside the pool, if there are any. */
  target?: Pool;
  /** The dataset's text, by source row, where it has any. */
  corpus?: Corpus;
  /** What the curator has made of each source row, where a method should take their word. */
  rowStates?: Uint8Array;
  /** For a message: what would predict the labels better than these features do. */
  remedy?: string;
  seed: number;
  memory: Memo;
  disk: DiskCache | undefined;
  /** Collects, by key, the seconds that cached signals once took, for an honest selection time. */
  spared?: Map<string, number>;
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
  { pool, target, seed, compute, job, memory, disk, spared }: Context,
  { name, uses, parameters, memoryOnly }: SignalKey,
  make: () => Promise<Value>,
): Promise<Value> {
  const known = { seed, labels: pool.labelsKey, target: [target?.featuresKey, target?.labelsKey] };
  const inputs = uses.map((input) => known[input]);
  const { kind } = compute;
  const key = JSON.stringify([version, kind, name, pool.featuresKey, inputs, parameters]);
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
