/** How the kept rows differ from all the training rows. */
import { percent } from '../words.ts';
import type { LabelFigure } from './kept-labels.ts';

/** The rows with one value of a column, in one range of it, of one class, or in one cluster. */
export interface Slice {
  name: string;
  all: number;
  kept: number;
}

/** A slice that has no kept row. */
export interface VanishedSlice extends Slice {
  /** What dropped most of its rows, such as `the step "Duplicates"` or `the selection`. */
  cause: string;
  /** False where the curator asked for that, or where any subset of this size loses such slices. */
  isAlarming: boolean;
}

export interface Shift {
  /**
   * `value` is a regression's label, and `count` how many labels or boxes a row has. For `label` and
   * `box` the distance is over combinations of names, and a slice is all the rows that have one name.
   */
  kind: 'class' | 'value' | 'label' | 'box' | 'count' | 'column' | 'measure' | 'cluster';
  name: string;
  /** The total variation distance between the two distributions over its slices, from 0 to 1. */
  distance: number;
  /** The mean of that distance over random subsets of the same size. */
  chance: number;
  /** Whether a random subset of the same size would rarely shift it so far. */
  isBeyondChance: boolean;
  /** Those that moved most, largest move first; at most a dozen. */
  slices: Slice[];
  sliceCount: number;
  /** The alarming ones first, and then the largest; at most a dozen. */
  vanished: VanishedSlice[];
  vanishedCount: number;
}

export interface Shifts {
  all: number;
  kept: number;
  /** Those beyond chance first, each part by how far `distance` exceeds `chance`. */
  shifts: Shift[];
  /** Where a label is not one class. */
  figures?: LabelFigure[];
  /** How many columns of a very wide table were not looked at. */
  columnsLeftOut: number;
  /** Of slices that vanish. */
  warnings: string[];
}

export const SHIFT_HELP =
  'A shift is the share of the kept rows that would have to move to another slice for them to be spread like all the training rows. Chance is the usual shift of a random subset of this size.';

/** A share from 0 to 1, never rounded to nothing. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.0005) return '< 0.1%';
  return percent(share, share === 0 || share >= 0.0995 ? 0 : 1);
}

/** A slice's share of all the training rows, and of the kept ones. */
export function sharesOf(slice: Slice, { all, kept }: Shifts): [all: number, kept: number] {
  return [slice.all / all, slice.kept / (kept || 1)];
}

/** Such as "56% (chance: 19%)". Shifts are ranked by the gap between the two. */
export function describeShift({ distance, chance }: Shift): string {
  return `${formatShare(distance)} (chance: ${formatShare(chance)})`;
}

/** What to say where no shift is beyond chance. */
export function describeNoShift({ all, kept, shifts }: Shifts): string {
  if (kept === 0) return 'No row is kept.';
  if (kept === all) return 'Every training row is kept.';
  if (shifts.length === 0) return 'This dataset has no classes, columns or clusters to compare.';
  return 'Nothing shifts more than it would in a random subset of this size.';
}
