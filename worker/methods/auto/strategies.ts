import { joinRows } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { Examples } from '../../models/classifier.ts';
import type { DoubtfulLabels } from '../../models/quick-learner.ts';
import type { Context } from '../../signals/signal.ts';
import { apportion, quotasAround, sizesOf, takeLeading } from '../quotas.ts';
import { coveringOrders } from './cover.ts';
import { rowsOf, type Sifted } from './sift.ts';
import { tutor } from './tutor.ts';

/** The first wins a tie. */
export const strategies = ['mix', 'instructive', 'typical', 'random'] as const;
export type Strategy = (typeof strategies)[number];

/** An answer for every budget. */
export interface Ordering {
  /** Each class's rows, in the order in which they are kept. */
  groups: Int32Array[];
  /** How many rows at the front of each class are trusted. */
  trusted: number[];
}

export type Orderings = Record<Strategy, Ordering>;

/** Takes from the two orders of the same rows in turn. */
function alternate(first: Int32Array, second: Int32Array): Int32Array {
  const merged = new Set<number>();
  first.forEach((row, at) => merged.add(row).add(second[at]));
  return Int32Array.from(merged);
}

/** Each strategy's order for each of several sets of rows, which are worked on side by side. */
export async function orderByEachStrategy(
  context: Context,
  examples: Examples,
  beliefs: DoubtfulLabels,
  sets: Sifted[],
): Promise<Orderings[]> {
  const seed = seedFor(context.seed, 'auto', 'strategies');
  const typical: Int32Array[][] = [];
  for (const { trusted } of sets)
    typical.push(await coveringOrders(context, examples.features, trusted));
  const courses = sets.map((sifted, set) => {
    const audience = rowsOf(sifted).sort();
    return { examples, beliefs, groups: typical[set], audience, seed };
  });
  const instructive = await context.compute.map(
    tutor,
    courses,
    context.job,
    'Finding instructive rows',
  );

  return sets.map(({ trusted, doubted }, set) => {
    const doubtedLast = (leading: Int32Array[]): Ordering => ({
      groups: leading.map((rows, label) => joinRows([rows, doubted[label]])),
      trusted: sizesOf(trusted),
    });
    const random = new Random(seed);
    const shuffled = doubtedLast(trusted).groups.map((rows) => random.shuffle(rows));
    return {
      mix: doubtedLast(typical[set].map((rows, label) => alternate(rows, instructive[set][label]))),
      instructive: doubtedLast(instructive[set]),
      typical: doubtedLast(typical[set]),
      random: { groups: shuffled, trusted: sizesOf(shuffled) },
    };
  });
}

/**
 * Exactly `budget` rows. Classes share it by their trusted rows, since wrong labels swell the rare
 * classes; doubted rows come in only when the trusted run out, or to meet a `typed` count.
 */
export function rowsWithin(
  { groups, trusted }: Ordering,
  budget: number,
  typed: (number | undefined)[] = groups.map(() => undefined),
  share = apportion,
): Int32Array {
  const shareTrustedFirst = (count: number, sizes: number[]): number[] => {
    const leading = sizes.map((size, label) => Math.min(size, trusted[label]));
    const spare = count - leading.reduce((sum, size) => sum + size, 0);
    if (spare <= 0) return share(count, leading);
    const extra = share(
      spare,
      sizes.map((size, label) => size - leading[label]),
    );
    return leading.map((size, label) => size + extra[label]);
  };
  return takeLeading(groups, quotasAround(budget, sizesOf(groups), typed, shareTrustedFirst));
}
