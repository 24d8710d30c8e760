import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job } from '../compute/job.ts';
import { createMatrix, gatherRows, spans, takeRows, type Matrix } from '../compute/matrix.ts';
import { describeSize, requireMemory } from '../compute/memory.ts';

interface Holder {
  features: Matrix;
}

/** Some rows of a matrix. */
interface View {
  matrix: Matrix;
  rows: Int32Array;
}

/** Fewer values than this are copied at once. */
const FEWEST_DEFERRED = 2 ** 22;

const views = new WeakMap<Holder, View>();
/** Each matrix's latest copy, while it is in use: a change of labels asks for the same rows again. */
const copies = new WeakMap<Matrix, { rows: Int32Array; copy: WeakRef<Matrix> }>();

function knownCopy({ matrix, rows }: View): Matrix | undefined {
  const latest = copies.get(matrix);
  const isSame =
    latest?.rows.length === rows.length && latest.rows.every((row, at) => row === rows[at]);
  return isSame ? latest.copy.deref() : undefined;
}

function requireRoom({ matrix, rows }: View): void {
  const size = describeSize({ rows: rows.length, dimensions: matrix.columns });
  requireMemory(4 * rows.length * matrix.columns, `Setting ${size} apart`);
}

function noted({ matrix, rows }: View, copy: Matrix): Matrix {
  copies.set(matrix, { rows, copy: new WeakRef(copy) });
  return copy;
}

function copyOf(view: View): Matrix {
  const known = knownCopy(view);
  if (known) return known;
  requireRoom(view);
  return noted(view, takeRows(view.matrix, view.rows));
}

/** `holder.features`, with a large copy made in blocks, so that a cancel need not wait for it. */
export async function gatheredFeatures(holder: Holder, job: Job): Promise<Matrix> {
  const view = views.get(holder);
  if (!view || knownCopy(view)) return holder.features;
  requireRoom(view);
  const { matrix, rows } = view;
  const copy = createMatrix(rows.length, matrix.columns);
  for (const { start, end } of spans(rows.length, Math.ceil(FEWEST_DEFERRED / matrix.columns))) {
    await nextTurn();
    job.throwIfCancelled();
    gatherRows(matrix, rows.subarray(start, end), copy.data.subarray(start * matrix.columns));
  }
  noted(view, copy);
  return holder.features;
}

function areLeading(rows: Int32Array): boolean {
  for (let at = 0; at < rows.length; at++) if (rows[at] !== at) return false;
  return true;
}

/** The width of the features, without causing them to be copied. */
export function dimensionsOf(holder: Holder): number {
  return (views.get(holder)?.matrix ?? holder.features).columns;
}

/**
 * `rest`, with the given rows of the parent's features. Leading rows need no copy, and a large copy
 * waits until the features are asked for, which an edit and some methods never do.
 */
export function withRowsOf<Rest>(parent: Holder, wanted: Int32Array, rest: Rest): Rest & Holder {
  const outer = views.get(parent);
  const matrix = outer?.matrix ?? parent.features;
  const rows = outer ? wanted.map((row) => outer.rows[row]) : wanted;
  const length = rows.length * matrix.columns;
  if (areLeading(rows)) {
    const leading = { ...matrix, rows: rows.length, data: matrix.data.subarray(0, length) };
    return { ...rest, features: rows.length === matrix.rows ? matrix : leading };
  }
  if (length < FEWEST_DEFERRED) return { ...rest, features: takeRows(matrix, rows) };

  const view = { matrix, rows: rows.slice() };
  let copy: Matrix | undefined;
  const holder = {
    ...rest,
    get features(): Matrix {
      return (copy ??= copyOf(view));
    },
  };
  views.set(holder, view);
  return holder;
}
