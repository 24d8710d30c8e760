import type { Job } from '../compute/job.ts';
import { Memo } from '../compute/memo.ts';
import type { Pool } from '../features/pool.ts';
import { targetAt, valueTarget } from '../features/target.ts';

const ROUND_SIGNALS = 8;

/** The pool with labels on `rows` alone. Its features, and so its label-free signals, are shared. */
export function revealing(pool: Pool, rows: Int32Array): Pool {
  const shown = new Int32Array(pool.size).fill(-1);
  for (const row of rows) shown[row] = row;
  const target = targetAt(pool.target, shown);
  // Strata that were drawn from all the labels would tell of the hidden ones.
  return { ...pool, target: target.values ? valueTarget(target.values) : target };
}

/**
 * Keeps the signals of one round's labels to itself. In the lasting memory, hundreds of them would
 * push out the label-free signals that every round needs.
 */
export class RoundMemory extends Memo {
  private readonly lasting: Memo;
  private readonly labelsKey: string;

  constructor(lasting: Memo, { target }: Pool) {
    super(ROUND_SIGNALS);
    this.lasting = lasting;
    this.labelsKey = target.key;
  }

  override get<Made>(key: string, job: Job, make: () => Promise<Made>): Promise<Made> {
    if (key.includes(this.labelsKey)) return super.get(key, job, make);
    return this.lasting.get(key, job, make);
  }
}
