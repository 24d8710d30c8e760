import { InputError } from '../../protocol/errors.ts';
import type { Pins } from '../../protocol/methods/results.ts';
import { counted, formatCount, listed } from '../../protocol/words.ts';
import { countAtMost } from '../compute/order.ts';
import type { Pool } from '../features/pool.ts';

export const [FREE, PINNED_IN, BARRED] = [0, 1, 2];

export interface PoolPins extends Pick<Pins, 'sampled'> {
  /** The pool rows that are pinned in, ascending. */
  in: Int32Array;
  /** For each pool row: `FREE`, `PINNED_IN`, or `BARRED` from being kept. */
  states: Uint8Array;
  /** How many rows are `FREE`. */
  free: number;
}

/** The pool rows of those source rows that are in the pool, ascending and distinct. */
export function poolRows({ sourceRows }: Pool, wanted: number[]): Int32Array {
  const found = [...new Set(wanted)].flatMap((row) => {
    const at = countAtMost(sourceRows, row) - 1;
    return sourceRows[at] === row ? [at] : [];
  });
  return Int32Array.from(found).sort();
}

export function poolPins(pool: Pool, pins: Pins = { in: [], out: [] }): PoolPins {
  const [pinnedIn, pinnedOut] = [poolRows(pool, pins.in), poolRows(pool, pins.out)];
  const states = new Uint8Array(pool.size);
  for (const row of pinnedIn) states[row] = PINNED_IN;
  for (const row of pinnedOut) {
    if (states[row] === PINNED_IN) throw new InputError('A row is pinned both in and out.');
    states[row] = BARRED;
  }
  const free = pool.size - pinnedIn.length - pinnedOut.length;
  return { in: pinnedIn, states, free, sampled: pins.sampled };
}

/** Pinned rows count in the budget. */
export function requirePinsFit({ in: { length }, states, free }: PoolPins, budget: number): void {
  if (budget >= length && budget <= length + free) return;
  throw new InputError(
    `A budget of ${counted(budget, 'row')} cannot be met with ${formatCount(length)} pinned in and ${formatCount(states.length - length - free)} of ${formatCount(states.length)} pinned out.`,
  );
}

/** Names the rows that are pinned in, but are not in the pool. */
export function strayPinWarnings(pool: Pool, pins: Pins | undefined): string[] {
  const { sourceRows } = pool;
  const strays = (pins?.in ?? []).filter(
    (row) => sourceRows[countAtMost(sourceRows, row) - 1] !== row,
  );
  if (strays.length === 0) return [];
  return [
    `Pinned in, but not among the rows that this method can use: ${listed(strays.map(String))}.`,
  ];
}
