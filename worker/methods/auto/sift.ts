import { joinRows, rowsWhere, sortedBy } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import type { Beliefs } from '../../models/beliefs.ts';
import type { BelievedNoise } from '../../signals/label-beliefs.ts';

/** A range can consist of wrong values alone, and must not be filled with those that are this sure. */
const SURELY_WRONG = 0.9;

/** Some rows by class. The clear ones are shuffled; the others come least doubted first. */
export interface Sifted {
  clear: Int32Array[];
  /** The networks contradict their labels, but may be wrong themselves. */
  hard: Int32Array[];
  /** Their labels are more likely wrong than right: the rows that Review lists. */
  doubted: Int32Array[];
  /** How many of the rows each class would have, were the doubted labels corrected. */
  trueSizes: number[];
  /** How many rows of each class may be kept to hold it at its floor. */
  eligible: number[];
  /** Of the networks that sifted them. */
  beliefs: Beliefs;
}

export function sift(
  members: Int32Array[],
  { wrong, rival, suspicion, beliefs, values }: BelievedNoise,
  random: Random,
): Sifted {
  const where = (isIn: (row: number) => boolean): Int32Array[] =>
    members.map((rows) => rowsWhere(rows, isIn));
  const isTrusted = (row: number): boolean => wrong[row] <= 0.5;
  const trueSizes = members.map(() => 0);
  members.forEach((rows, label) =>
    rows.forEach((row) => trueSizes[isTrusted(row) ? label : rival[row]]++),
  );
  return {
    beliefs,
    trueSizes,
    eligible: where((row) => !values || wrong[row] <= SURELY_WRONG).map(({ length }) => length),
    clear: where((row) => isTrusted(row) && suspicion[row] <= 0.5).map((rows) =>
      random.shuffle(rows),
    ),
    hard: where((row) => isTrusted(row) && suspicion[row] > 0.5).map((rows) =>
      sortedBy(rows, suspicion),
    ),
    doubted: where((row) => !isTrusted(row)).map((rows) => sortedBy(rows, wrong)),
  };
}

export function trustedOf({ clear, hard }: Sifted): Int32Array[] {
  return clear.map((rows, label) => joinRows([rows, hard[label]]));
}

export function rowsOf({ clear, hard, doubted }: Sifted): Int32Array {
  return joinRows([...clear, ...hard, ...doubted]);
}
