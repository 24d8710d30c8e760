import { counted, formatCount } from '../../../../protocol/words.ts';
import { requireMemory } from '../../../compute/memory.ts';
import type { VectorColumn } from '../../table.ts';
import { mayBeLabels } from '../../vector-text/shape.ts';
import { jsonOf, type List } from '../value.ts';
import { flatten, holdsBytes } from './shape.ts';

/** A stated row count is believed once this many values have really been read. */
const PROOF_VALUES = 1 << 22;

/** Lists of whole numbers are as often ids as vectors, so only a few of them may be odd. */
const ODD_WHOLE_LISTS = { few: 3, share: 0.05 };

/** A large matrix is not made for a column in which hardly any row has a vector. */
const SPARSE = { values: 1 << 26, share: 0.05 };

interface Group {
  shape: number[];
  width: number;
  rows: number[];
}

/** Collects numeric lists. Those of one shape are stored; the others are only counted. */
export class VectorStore {
  count = 0;
  /** The lists of other shapes that may be labels, by row. */
  readonly written = new Map<number, string>();
  private readonly file: string;
  private readonly statedRows: number;
  private readonly groups = new Map<string, Group>();
  private stored: Group | undefined;
  private values: Float32Array = new Float32Array(0);
  private bytes = true;

  /** Stores the lists of `shape`, or else those shaped like the first. */
  constructor(file: string, statedRows = 0, shape?: number[]) {
    this.file = file;
    this.statedRows = statedRows;
    this.stored = shape && this.groupOf(shape);
  }

  add(row: number, list: List, shape: number[]): void {
    const group = this.groupOf(shape);
    this.stored ??= group;
    this.count++;
    if (group === this.stored) {
      const start = group.rows.length * group.width;
      if (start + group.width > this.values.length) {
        const proven = start >= PROOF_VALUES && 2 * group.rows.length > row;
        const rows = proven && this.statedRows > row ? this.statedRows : 2 * group.rows.length + 1;
        this.resize(rows * group.width);
      }
      flatten(list, this.values, start);
      this.bytes &&= holdsBytes(list);
    } else if (mayBeLabels(list)) this.written.set(row, jsonOf(list));
    group.rows.push(row);
  }

  /** The shape that makes this a column of vectors, given `others` cells that are not such lists. */
  usualShape(rowCount: number, others: number): number[] | undefined {
    const usual = [...this.groups.values()].reduce((most, group) =>
      group.rows.length > most.rows.length ? group : most,
    );
    const { shape, width, rows } = usual;
    const odd = this.count + others - rows.length;
    if (odd >= rows.length || (odd > 0 && width === 1)) return undefined;
    if (rowCount * width > SPARSE.values && rows.length < SPARSE.share * rowCount) return undefined;
    const manyOdd = odd > Math.max(ODD_WHOLE_LISTS.few, ODD_WHOLE_LISTS.share * this.count);
    return manyOdd && usual === this.stored && this.values.every(Number.isInteger)
      ? undefined
      : shape;
  }

  stores(shape: number[]): boolean {
    return this.groupOf(shape) === this.stored;
  }

  /** `shape` is the stored one. `faults` describes the rows that held no numeric list. */
  finish(
    shape: number[],
    rowCount: number,
    faults: Map<number, string>,
  ): Omit<VectorColumn, 'name'> {
    const usual = this.groupOf(shape);
    const { width, rows } = usual;
    const length = rowCount * width;
    if (length > this.values.length || length < 0.9 * this.values.length) this.resize(length);
    const floats = this.values.subarray(0, length);
    // From the last row back, so that no vector is overwritten before it has moved.
    for (let row = rowCount - 1, at = rows.length - 1; row > at; row--) {
      if (rows[at] === row) floats.copyWithin(row * width, at * width, (at-- + 1) * width);
      else floats.fill(NaN, row * width, (row + 1) * width);
    }
    for (const group of this.groups.values()) {
      if (group === usual) continue;
      const fault =
        group.shape.length + shape.length === 2
          ? `has ${counted(group.width, 'value')}, not ${formatCount(width)}`
          : `has shape ${group.shape.join(' × ')}, not ${shape.join(' × ')}`;
      for (const row of group.rows) faults.set(row, fault);
    }
    const values = this.bytes && rows.length === rowCount ? new Uint8Array(floats) : floats;
    const inOrder = new Map([...faults].sort(([a], [b]) => a - b));
    return { kind: 'vector', shape, width, values, ...(faults.size > 0 && { faults: inOrder }) };
  }

  private groupOf(shape: number[]): Group {
    const key = shape.join();
    let group = this.groups.get(key);
    if (!group) {
      group = { shape, width: shape.reduce((total, size) => total * size), rows: [] };
      this.groups.set(key, group);
    }
    return group;
  }

  private resize(length: number): void {
    const before = this.values;
    requireMemory(4 * length, `${this.file}: reading its vectors`);
    this.values = new Float32Array(length);
    this.values.set(before.subarray(0, length));
  }
}
