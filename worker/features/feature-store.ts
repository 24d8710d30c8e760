import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job } from '../compute/job.ts';
import { createMatrix, readBlock, spans, takeRows, toShared } from '../compute/matrix.ts';
import type { Matrix, MatrixView } from '../compute/matrix.ts';
import { Memo } from '../compute/memo.ts';
import { describeSize, requireMemory } from '../compute/memory.ts';
import { NOT_EMBEDDED, refuseUnembedded, unembeddedMatrix } from './unembedded.ts';

/** A copy pauses after this many values, so that a cancel need not wait for it. */
const BLOCK_VALUES = 2 ** 22;

/** Each matrix's latest copy, while it is in use: a change of labels asks for the same rows again. */
const copies = new WeakMap<Matrix, { key: string; copy: WeakRef<Matrix> }>();

/** The features of some rows. Choosing rows copies nothing, and neither does a pass over `view`. */
export class FeatureStore {
  /** Stands for the content, and is part of every signal's cache key. */
  readonly key: string;
  readonly columns: number;
  private readonly stored: MatrixView;
  private readonly copy = new Memo<Matrix>(1);

  constructor(view: MatrixView, key: string) {
    [this.stored, this.key, this.columns] = [view, key, view.matrix.columns];
  }

  /** False where text was not embedded. Rows can then be chosen, but reading them throws. */
  get isReadable(): boolean {
    return this.stored.matrix.data !== NOT_EMBEDDED;
  }

  /** For a pass on any thread, through `readBlock`. */
  get view(): MatrixView {
    return this.isReadable ? this.stored : refuseUnembedded();
  }

  /** Its row i is this one's row `rows[i]`. */
  select(rows: Int32Array): FeatureStore {
    const key = createHash('sha256').update(`${this.key} `).update(rows).digest('hex');
    if (!this.isReadable) return new FeatureStore({ matrix: unembeddedMatrix(rows.length) }, key);
    const [{ matrix }, picked] = [this.view, this.inMatrix(rows)];
    if (picked.some((row, at) => row !== at))
      return new FeatureStore({ matrix, rows: toShared(picked) }, key);
    const data = matrix.data.subarray(0, rows.length * this.columns);
    return new FeatureStore({ matrix: { ...matrix, rows: rows.length, data } }, key);
  }

  take(rows: Int32Array): Matrix {
    return takeRows(this.view.matrix, this.inMatrix(rows));
  }

  /** Every row in one matrix, for work that jumps among them. It may have to be copied together. */
  async resident(job: Job): Promise<Matrix> {
    const { view, key, columns } = this;
    const { matrix, rows } = view;
    if (!rows) return matrix;
    return this.copy.get(key, job, async () => {
      const known = copies.get(matrix)?.key === key && copies.get(matrix)?.copy.deref();
      if (known) return known;
      const size = describeSize({ rows: rows.length, dimensions: columns });
      requireMemory(4 * rows.length * columns, `Setting ${size} apart`);
      const copy = createMatrix(rows.length, columns);
      for (const span of spans(rows.length, Math.ceil(BLOCK_VALUES / columns))) {
        if (span.start > 0) await nextTurn();
        job.throwIfCancelled();
        readBlock(view, span, copy.data.subarray(span.start * columns));
      }
      copies.set(matrix, { key, copy: new WeakRef(copy) });
      return copy;
    });
  }

  private inMatrix(rows: Int32Array): Int32Array {
    const outer = this.view.rows;
    return outer ? rows.map((row) => outer[row]) : rows;
  }
}
