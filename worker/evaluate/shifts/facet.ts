import type { Shift } from '../../../protocol/steps/shifts.ts';
import type { Slicing } from '../slices/slicing.ts';

export const RANGES = 10;

/** One way to cut the training rows. */
export interface Facet extends Slicing, Pick<Shift, 'kind' | 'name'> {
  /** Where a row can be in several of the groups in `names`: those that each slice is part of. */
  ofSlice?: number[][];
}

/** Turns a count for each slice into one for each of the facet's `names`. */
export function byName({ names, ofSlice }: Facet, counts: Int32Array): Int32Array {
  if (!ofSlice) return counts;
  const summed = new Int32Array(names.length);
  ofSlice.forEach((groups, slice) => groups.forEach((group) => (summed[group] += counts[slice])));
  return summed;
}
