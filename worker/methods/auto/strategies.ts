import { joinRows, sumOf } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { Examples } from '../../models/classifier.ts';
import type { Context } from '../../signals/signal.ts';
import {
  apportion,
  apportionWithin,
  equalShares,
  quotasAround,
  raisedToFloors,
  sizesOf,
  takeLeading,
} from '../quotas.ts';
import { coveringOrders } from './cover.ts';
import { rowsOf, trustedOf, type Sifted } from './sift.ts';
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
  /** What the classes share a budget by, where that is not `trusted`. */
  trueSizes?: number[];
  /** How many rows at the front of each class count towards its floor, where not all do. */
  eligible?: number[];
}

export type Orderings = Record<Strategy, Ordering>;

/** Those that need no student. */
export type PlainOrderings = Pick<Orderings, 'typical' | 'random'>;

/** Takes from the two orders of the same rows in turn. `isTaken` is by row, and is written to. */
function alternate(first: Int32Array, second: Int32Array, isTaken: Uint8Array): Int32Array {
  const merged = new Int32Array(first.length);
  for (let turn = 0, count = 0; count < merged.length; turn++) {
    const row = (turn % 2 === 0 ? first : second)[turn >> 1];
    if (!isTaken[row]) merged[count++] = row;
    isTaken[row] = 1;
  }
  return merged;
}

function doubtedLast(leading: Int32Array[], { doubted, trueSizes, eligible }: Sifted): Ordering {
  return {
    groups: leading.map((rows, label) => joinRows([rows, doubted[label]])),
    trusted: sizesOf(leading),
    trueSizes,
    eligible,
  };
}

export function trustedGroups({ groups, trusted }: Ordering): Int32Array[] {
  return groups.map((rows, label) => rows.subarray(0, trusted[label]));
}

export async function orderPlainly(
  context: Context,
  examples: Examples,
  sifted: Sifted,
): Promise<PlainOrderings> {
  const { features, wanted } = examples;
  const covering = await coveringOrders(context, features, sifted.clear, wanted?.matrix);
  const typical = trustedOf({ ...sifted, clear: covering });
  const random = new Random(seedFor(context.seed, 'auto', 'strategies'));
  const shuffled = doubtedLast(trustedOf(sifted), sifted).groups.map((rows) =>
    random.shuffle(rows),
  );
  return {
    typical: doubtedLast(typical, sifted),
    random: { groups: shuffled, trusted: sizesOf(shuffled) },
  };
}

/** Each strategy's order for each of several sets of rows, which are worked on side by side. */
export async function orderByEachStrategy(
  context: Context,
  examples: Examples,
  sets: Sifted[],
  plain: PlainOrderings[],
): Promise<Orderings[]> {
  const { compute, job } = context;
  const seed = seedFor(context.seed, 'auto', 'strategies');
  const typical = plain.map((each) => trustedGroups(each.typical));
  const configs = sets.map((sifted, set) => {
    const audience = rowsOf(sifted).sort();
    return { examples, beliefs: sifted.beliefs, groups: typical[set], audience, seed };
  });
  const instructive = await compute.map(tutor, configs, job, 'Finding instructive rows');

  return sets.map((sifted, set) => {
    const isTaken = new Uint8Array(examples.labels.length);
    const mix = typical[set].map((rows, label) =>
      alternate(rows, instructive[set][label], isTaken),
    );
    return {
      mix: doubtedLast(mix, sifted),
      instructive: doubtedLast(instructive[set], sifted),
      ...plain[set],
    };
  });
}

/**
 * Exactly `budget` rows. Classes share it by their true sizes, since wrong labels swell some and
 * drain others. Doubted rows come in only when the trusted run out, to meet a `typed` count, or to
 * keep a class at half of its proportional share.
 */
export function rowsWithin(
  { groups, trusted, trueSizes = trusted, eligible = sizesOf(groups) }: Ordering,
  budget: number,
  typed: (number | undefined)[] = groups.map(() => undefined),
  isBalanced = false,
): Int32Array {
  const share = isBalanced ? equalShares : apportion;
  const shareTrustedFirst = (count: number, sizes: number[]): number[] => {
    const leading = sizes.map((size, label) => Math.min(size, trusted[label]));
    const spare = count - leading.reduce((sum, size) => sum + size, 0);
    if (spare <= 0)
      return isBalanced ? equalShares(count, leading) : apportionWithin(count, trueSizes, leading);
    const extra = share(
      spare,
      sizes.map((size, label) => size - leading[label]),
    );
    return leading.map((size, label) => size + extra[label]);
  };
  const shareAboveFloors = (count: number, sizes: number[]): number[] => {
    const quotas = shareTrustedFirst(count, sizes);
    const counted = sizes.map((size, label) => Math.min(size, eligible[label]));
    return count <= sumOf(counted) ? raisedToFloors(quotas, counted) : quotas;
  };
  const shared = isBalanced ? shareTrustedFirst : shareAboveFloors;
  return takeLeading(groups, quotasAround(budget, sizesOf(groups), typed, shared));
}
