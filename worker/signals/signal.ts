import type { Work } from '../compute/compute.ts';
import { version } from '../dataset/installation.ts';
import type { Pool } from '../features/pool.ts';
import type { DiskCache } from '../compute/disk-cache.ts';
import type { Memo } from './memo.ts';

/** What signals and methods work with. */
export interface Context extends Work {
  pool: Pool;
  seed: number;
  memory: Memo;
  disk: DiskCache | undefined;
}

export interface SignalKey {
  /** Give it a new number whenever the computation changes, such as 'neighbours 2'. */
  name: string;
  /** What it depends on besides the features. */
  uses: ('labels' | 'seed')[];
  parameters?: unknown;
  /** For values that hold shared memory, which does not survive the disk. */
  memoryOnly?: boolean;
}

/** Computes a value once for its content, parameters and seed. Callers must not change it. */
export function remember<Value>(
  { pool, seed, compute, job, memory, disk }: Context,
  { name, uses, parameters, memoryOnly }: SignalKey,
  make: () => Promise<Value>,
): Promise<Value> {
  const inputs = uses.map((input) => (input === 'seed' ? seed : pool.labelsKey));
  const key = JSON.stringify([version, compute.kind, name, pool.featuresKey, inputs, parameters]);
  return memory.get(key, job, async () => {
    const store = memoryOnly ? undefined : disk;
    const stored = await store?.read<Value>(key);
    if (stored !== undefined) return stored;
    const value = await make();
    await store?.write(key, value);
    return value;
  });
}
