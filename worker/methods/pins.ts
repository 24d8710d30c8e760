import { InputError } from '../../protocol/errors.ts';
import type { Pins } from '../../protocol/methods/results.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { countAtMost, joinRows, positions, rowsWhere, valuesAt } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import type { Pool } from '../features/pool.ts';
import type { LanguageSubset } from './language/language-subset.ts';
import type { Subset } from './method.ts';

const MOST_TRIES = 4;

/** The pool rows of those source rows that are in the pool, ascending and distinct. */
export function poolRows({ sourceRows }: Pool, wanted: number[]): Int32Array {
  const found = [...new Set(wanted)].flatMap((row) => {
    const at = countAtMost(sourceRows, row) - 1;
    return sourceRows[at] === row ? [at] : [];
  });
  return Int32Array.from(found).sort();
}

/**
 * A method's subset with the pins honoured and the budget still exact. The method is asked for as
 * many rows as leave the right number once the pinned ones are set aside.
 */
export async function selectAroundPins(
  pool: Pool,
  budget: number | null,
  pins: Pins,
  select: (budget: number | null) => LanguageSubset | Promise<LanguageSubset>,
): Promise<LanguageSubset> {
  const [pinnedIn, pinnedOut] = [poolRows(pool, pins.in), poolRows(pool, pins.out)];
  const pinned = new Set([...pinnedIn, ...pinnedOut]);
  if (pinned.size < pinnedIn.length + pinnedOut.length)
    throw new InputError('A row is pinned both in and out.');
  if (pinned.size === 0) return select(budget);

  const wanted = budget === null ? null : budget - pinnedIn.length;
  if (wanted !== null && (wanted < 0 || wanted > pool.size - pinned.size)) {
    throw new InputError(
      `A budget of ${counted(budget ?? 0, 'row')} cannot be met with ${formatCount(pinnedIn.length)} pinned in and ${formatCount(pinnedOut.length)} of ${formatCount(pool.size)} pinned out.`,
    );
  }
  const isPinned = new Uint8Array(pool.size);
  for (const row of pinned) isPinned[row] = 1;
  const freeIn = ({ rows }: Subset): Int32Array =>
    rowsWhere(positions(rows.length), (at) => isPinned[rows[at]] === 0);
  const share = pool.size / Math.max(1, pool.size - pinned.size);
  let asked = wanted === null ? null : Math.min(pool.size, Math.max(1, Math.round(wanted * share)));
  let subset = await select(asked);
  for (
    let tries = 1;
    wanted !== null && asked !== null && freeIn(subset).length < wanted;
    tries++
  ) {
    // However the method chooses, the last of these leaves enough.
    const enough = wanted + pinned.size;
    asked =
      tries < MOST_TRIES
        ? Math.min(enough, asked + Math.ceil(share * (wanted - freeIn(subset).length)))
        : enough;
    subset = await select(asked);
  }

  const free = new Random(0).sample(freeIn(subset), wanted ?? pool.size);
  const rows = joinRows([free.map((at) => subset.rows[at]), pinnedIn]);
  if (!subset.weights) return { ...subset, rows };
  if (subset.weigh) return { ...subset, rows, weights: subset.weigh(rows) };
  const typical = subset.weights.reduce((sum, weight) => sum + weight, 0) / subset.weights.length;
  const weights = new Float32Array(rows.length).fill(typical);
  weights.set(valuesAt(subset.weights, free));
  return { ...subset, rows, weights };
}
