/** Gradient-boosted regression trees with Huber's loss, so that a wrong target pulls only so far. */
import type { Job } from '../../compute/job.ts';
import type { Random } from '../../compute/random.ts';
import { rowsWhere, valuesAt } from '../../compute/order.ts';
import type { BinnedColumn } from './bins.ts';
import { TreeGrower, type Tree, type TreeShape } from './tree-grower.ts';

const BLOCK_ROWS = 256;
const LEAST_WEIGHT = 0.02;
/** Each tree is grown on this share of the rows, or on no more than so many. */
const EACH_TREE = { share: 0.6, rows: 10_000 };
const SCALE_ROWS = 255;

export interface Boosting extends TreeShape {
  /** At least one. */
  columns: BinnedColumn[];
  /** By row, as are `weights`. */
  targets: Float32Array;
  weights: Float32Array;
  trees: number;
  rate: number;
  /** Of more rows than this, it learns from a sample. */
  mostRows: number;
  /** A residual counts as at most so many times the median one. Left out: the loss is squared. */
  clip?: number;
}

/** Some rows' bins side by side, with the sum of the trees so far for each row. */
class Outputs {
  readonly sums: Float32Array;
  private readonly codes: Uint8Array;
  private readonly width: number;
  private readonly nodes: Int32Array;

  constructor(columns: BinnedColumn[], rows: Int32Array, start: number) {
    const width = (this.width = columns.length);
    const codes = (this.codes = new Uint8Array(rows.length * width));
    columns.forEach(({ codes: own }, column) => {
      for (let at = 0; at < rows.length; at++) codes[at * width + column] = own[rows[at]];
    });
    this.sums = new Float32Array(rows.length).fill(start);
    this.nodes = new Int32Array(BLOCK_ROWS);
  }

  /** A block of rows goes down a level at a time, so that no step waits for the one before. */
  add({ columns, cuts, values }: Tree, depth: number, rate: number): void {
    const { codes, width, nodes, sums } = this;
    for (let first = 0; first < sums.length; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, sums.length - first);
      nodes.fill(1);
      for (let level = 0; level < depth; level++) {
        for (let at = 0, start = first * width; at < count; at++, start += width) {
          const node = nodes[at];
          nodes[at] = (node << 1) | ((cuts[node] - codes[start + columns[node]]) >>> 31);
        }
      }
      for (let at = 0; at < count; at++) sums[first + at] += rate * values[nodes[at]];
    }
  }
}

/** Gives about `share` of the positions up to `size`, anew at each call, from one table of draws. */
function sampler(size: number, share: number, random: Random): () => Int32Array {
  const isDrawn = new Uint8Array(2 * size).map(() => Number(random.next() < share));
  const drawn = new Int32Array(size + 1);
  return () => {
    let count = 0;
    for (let at = 0, from = random.below(size); at < size; at++) {
      drawn[count] = at;
      count += isDrawn[from + at];
    }
    return drawn.subarray(0, count);
  };
}

/** Learns from `rows`, and gives a prediction for each of `unseen`. */
export function boost(
  { columns, targets, weights, trees, rate, clip = Infinity, mostRows, ...shape }: Boosting,
  { rows: offered, unseen }: { rows: Int32Array; unseen: Int32Array },
  random: Random,
  job: Job,
): Float32Array {
  const rows = random.sample(
    rowsWhere(offered, (row) => weights[row] > LEAST_WEIGHT),
    mostRows,
  );
  if (rows.length === 0) return new Float32Array(unseen.length);
  const [wanted, trust] = [valuesAt(targets, rows), valuesAt(weights, rows)];
  const mean = wanted.reduce((sum, own) => sum + own, 0) / rows.length;
  const [learnt, predicted] = [rows, unseen].map((own) => new Outputs(columns, own, mean));
  const grower = new TreeGrower(columns, rows, shape);
  const draw = sampler(
    rows.length,
    Math.min(EACH_TREE.share, EACH_TREE.rows / rows.length),
    random,
  );
  const sizes = new Float32Array(Math.min(SCALE_ROWS, rows.length));
  for (let grown = 0; grown < trees; grown++) {
    if (grown % 8 === 0) job.progress('', grown / trees);
    for (let at = 0; at < sizes.length; at++) {
      const row = Math.floor((at * rows.length) / sizes.length);
      sizes[at] = Math.abs(wanted[row] - learnt.sums[row]);
    }
    const [limit, drawn] = [clip * (sizes.sort()[sizes.length >> 1] + 1e-3), draw()];
    grower.aim(drawn, wanted, learnt.sums, trust, limit);
    const tree = grower.grow(drawn);
    learnt.add(tree, shape.depth, rate);
    predicted.add(tree, shape.depth, rate);
  }
  return predicted.sums;
}
