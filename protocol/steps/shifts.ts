/** How the kept rows differ from all the training rows. */

/** The rows with one value of a column, in one range of it, of one class, or in one cluster. */
export interface Slice {
  name: string;
  all: number;
  kept: number;
}

export interface Shift {
  kind: 'class' | 'column' | 'measure' | 'cluster';
  name: string;
  /** The total variation distance between the two distributions over its slices, from 0 to 1. */
  distance: number;
  /** Whether a random subset of the same size would rarely shift it so far. */
  isBeyondChance: boolean;
  /** Those that moved most, largest move first; at most a dozen. */
  slices: Slice[];
  /** The slices that have no kept row, largest first; at most a dozen. */
  vanished: Slice[];
}

export interface Shifts {
  all: number;
  kept: number;
  /** Most shifted first. */
  shifts: Shift[];
  /** Of slices that vanish. */
  warnings: string[];
}
