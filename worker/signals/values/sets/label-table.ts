/** The labels and their predictions, laid out a label at a time in shared memory. */
import { classesAt, type LabelSets } from '../../../../protocol/dataset/tasks.ts';
import { sharedFloats, sharedIntegers, spans, type Matrix } from '../../../compute/matrix.ts';
import { scramble } from '../../../compute/random.ts';
import { sigmoid } from './floors.ts';

const BLOCK_ROWS = 64;
/** Keeps a probability in 32 bits apart from 0 and 1. */
const MOST_LOGIT = 15;
/** So few sets share a slot that it is left to happen. */
const SLOTS = { aSet: 256, mostBits: 24 };

export interface LabelTable {
  size: number;
  /** For each label and then each row: its out-of-fold probability, and 1 if the row has it. */
  chances: Float32Array;
  marks: Uint8Array;
  /** By row: how many labels it has, and how many are predicted. */
  counts: Float32Array;
  expected: Float32Array;
  /** Each row's slot in `repeats`, which counts the rows of each set. */
  slots: Int32Array;
  repeats: Int32Array;
}

/** A set's slot is the exclusive or of its labels', so one label more or less is one operation. */
export function slotOf(repeats: Int32Array, label: number): number {
  return scramble(label + 1) & (repeats.length - 1);
}

export function columnOf<Values extends Float32Array | Uint8Array>(
  values: Values,
  size: number,
  label: number,
): Values {
  return values.subarray(label * size, (label + 1) * size) as Values;
}

export function labelTable(values: LabelSets, { data, rows: size, columns }: Matrix): LabelTable {
  const [chances, counts, expected] = [size * columns, size, size].map(sharedFloats);
  const marks = new Uint8Array(new SharedArrayBuffer(size * columns));
  for (const { start, end } of spans(size, BLOCK_ROWS)) {
    for (let label = 0; label < columns; label++) {
      for (let row = start; row < end; row++) {
        const logit = Math.max(-MOST_LOGIT, Math.min(MOST_LOGIT, data[row * columns + label]));
        expected[row] += chances[label * size + row] = sigmoid(logit);
      }
    }
  }
  const bits = Math.ceil(Math.log2(SLOTS.aSet * new Set(values.ofRow).size));
  const [slots, repeats] = [size, 2 ** Math.max(16, Math.min(SLOTS.mostBits, bits))].map(
    sharedIntegers,
  );
  for (let row = 0; row < size; row++) {
    for (const label of classesAt(values, row)) {
      counts[row] += marks[label * size + row] = 1;
      slots[row] ^= slotOf(repeats, label);
    }
    repeats[slots[row]]++;
  }
  return { size, chances, marks, counts, expected, slots, repeats };
}
