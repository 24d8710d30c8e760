/** Rows that agree in every limited column form a cell. */
import { joinRows } from '../../compute/order.ts';
import type { Bounds } from './bounds.ts';
import type { Slicing } from './slices.ts';

/** Every slice of every column has a slot, and the last slot counts all rows. */
export interface Cells {
  ofRow: Int32Array;
  /** `width` slots for each cell: one for each column, and the last. */
  slots: Int32Array;
  width: number;
  /** Where each column's slots begin, and then the last slot. */
  offsets: number[];
}

export function cellsOf(slicings: Slicing[]): Cells {
  let [ofRow, count] = [slicings[0].ofRow, slicings[0].values.length];
  for (const { values, ofRow: slices } of slicings.slice(1)) {
    const cells = new Map<number, number>();
    ofRow = ofRow.map((cell, row) => {
      const pair = cell * values.length + slices[row];
      if (!cells.has(pair)) cells.set(pair, cells.size);
      return cells.get(pair) as number;
    });
    count = cells.size;
  }
  const [width, offsets] = [slicings.length + 1, [0]];
  slicings.forEach(({ values }, at) => offsets.push(offsets[at] + values.length));
  const slots = new Int32Array(count * width).fill(offsets[width - 1]);
  slicings.forEach(({ ofRow: slices }, at) => {
    for (let row = 0; row < ofRow.length; row++)
      slots[ofRow[row] * width + at] = offsets[at] + slices[row];
  });
  return { ofRow, slots, width, offsets };
}

/** The columns' bounds end to end, and then those of the size. */
export function bySlot(columns: Bounds[], fewest: number, most: number): Bounds {
  const joined = (side: keyof Bounds, size: number): Int32Array =>
    joinRows([...columns.map((bounds) => bounds[side]), Int32Array.of(size)]);
  return {
    lower: joined('lower', fewest),
    upper: joined('upper', most),
    ceiling: joined('ceiling', most),
  };
}

/** With what the other slices of a column imply for each one, which steers a search sooner. */
export function tightened({ offsets }: Cells, { lower, upper, ceiling }: Bounds): Bounds {
  const [tight, last] = [{ lower: lower.slice(), upper: upper.slice(), ceiling }, lower.length - 1];
  for (let column = 1; column < offsets.length; column++) {
    const [from, to] = [offsets[column - 1], offsets[column]];
    let [spare, excess] = [upper[last], -lower[last]];
    for (let slot = from; slot < to; slot++) {
      spare -= lower[slot];
      excess += upper[slot];
    }
    for (let slot = from; slot < to; slot++) {
      tight.upper[slot] = Math.min(upper[slot], lower[slot] + spare);
      tight.lower[slot] = Math.max(lower[slot], upper[slot] - excess);
    }
  }
  return tight;
}
