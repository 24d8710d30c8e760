import { counted, formatCount } from '../../../protocol/words.ts';
import type { VectorColumn } from '../table.ts';
import { parseVector } from './parse.ts';
import { enoughFit, hasFraction, mayBeLabels } from './shape.ts';

/** Values. Memory that is reserved costs nothing until it is written, but a guess has a limit. */
const LARGEST_GUESS = 2 ** 30;
/** The longest typed array. */
const MOST_VALUES = 2 ** 32 - 1;
/** A small file of one long vector and many empty rows must not fill the memory with NaN. */
const GAPS = { freeValues: 2 ** 26, perVector: 20 };

/** Collects cells that spell vectors of one shape, and keeps none of their text. */
export class VectorBuilder {
  private readonly shape: number[];
  private readonly width: number;
  private values: Float32Array;
  private readonly faults = new Map<number, string>();
  private readonly written = new Map<number, string>();
  private length = 0;
  private empty = 0;
  private fractional = false;
  private abandoned = false;

  /** `capacity` is about how many rows will come. */
  constructor(shape: number[], capacity: number) {
    this.shape = shape;
    this.width = shape.reduce((product, length) => product * length);
    this.values = new Float32Array(Math.min(capacity * this.width, LARGEST_GUESS));
  }

  /** Whether the cells so far make a vector column. If not, the column is text. */
  get convincing(): boolean {
    const { length, width, faults } = this;
    const fits = length - faults.size;
    const hollow = faults.size * width > GAPS.freeValues && faults.size > GAPS.perVector * fits;
    return !this.abandoned && !hollow && enoughFit(fits, length - this.empty, this.fractional);
  }

  /** A missing cell is pushed as the empty string. */
  push(cell: string): void {
    const row = this.length++;
    this.abandoned ||= this.length * this.width > MOST_VALUES;
    if (this.abandoned) return;
    const vector = cell === '' ? 'is empty' : parseVector(cell);
    if (cell === '') this.empty++;
    if (typeof vector === 'string') {
      this.faults.set(row, vector);
    } else if (vector.values.length !== this.width) {
      const count = counted(vector.values.length, 'value');
      this.faults.set(row, `has ${count}, not ${formatCount(this.width)}`);
      if (vector.values.length === 0) this.empty++;
      if (!this.fractional && mayBeLabels(vector.values))
        this.written.set(row, `[${vector.values.join()}]`);
    } else if (vector.shape.join() !== this.shape.join()) {
      this.faults.set(row, `is ${vector.shape.join(' × ')}, not ${this.shape.join(' × ')}`);
    } else {
      this.fractional ||= vector.values.some(hasFraction);
      this.reserve();
      this.values.set(vector.values, row * this.width);
    }
  }

  finish(name: string): VectorColumn {
    const { shape, width, faults } = this;
    this.reserve();
    const values = this.values.subarray(0, this.length * width);
    for (const row of faults.keys()) values.fill(NaN, row * width, (row + 1) * width);
    const column: VectorColumn = { kind: 'vector', name, shape, width, values };
    if (this.written.size > 0 && !this.fractional) column.written = this.written;
    return faults.size > 0 ? { ...column, faults } : column;
  }

  private reserve(): void {
    const needed = this.length * this.width;
    if (needed <= this.values.length) return;
    const values = new Float32Array(Math.min(2 * needed, MOST_VALUES));
    values.set(this.values);
    this.values = values;
  }
}
