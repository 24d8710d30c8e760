import type { Matrix } from './matrix.ts';
import { scramble } from './random.ts';
import { defineTask } from './task.ts';

const NEGATIVE_ZERO = 1 << 31;

/** For each row, the first that has the same features, which may be itself. */
export const firstIdentical = defineTask(
  import.meta.url,
  'first-identical',
  ({ rows, columns, data }: Matrix, { job }) => {
    const bits = new Int32Array(data.buffer, data.byteOffset, data.length);
    const hashOf = (row: number): number => {
      let hash = 0;
      for (let at = row * columns, end = at + columns; at < end; at++) {
        const word = bits[at] === NEGATIVE_ZERO ? 0 : bits[at];
        hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ word, 0x9e3779b1);
      }
      return scramble(hash);
    };
    const areEqual = (a: number, b: number): boolean => {
      for (let at = 0; at < columns; at++)
        if (data[a * columns + at] !== data[b * columns + at]) return false;
      return true;
    };

    const mask = 2 ** Math.ceil(Math.log2(2 * rows)) - 1;
    const table = new Int32Array(mask + 1).fill(-1);
    return new Int32Array(rows).map((_, row) => {
      if (row % 4096 === 0) job.progress('', row / rows);
      let slot = hashOf(row) & mask;
      while (table[slot] >= 0 && !areEqual(table[slot], row)) slot = (slot + 1) & mask;
      if (table[slot] < 0) table[slot] = row;
      return table[slot];
    });
  },
);
