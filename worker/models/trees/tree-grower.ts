/** Grows least-squares regression trees from histograms of binned columns. */
import type { BinnedColumn } from './bins.ts';

/** Counted as rows with a target of 0 in each leaf. */
const LEAF_PENALTY = 2;
const NO_CUT = 255;

export interface TreeShape {
  depth: number;
  /** The least weight that a leaf may have. */
  leafWeight: number;
}

/** Node n has the children 2n and 2n + 1, and the root is 1. Every row goes down to the full depth. */
export interface Tree {
  columns: Int32Array;
  /** The last bin that goes to the first child. */
  cuts: Uint8Array;
  values: Float32Array;
}

/** A histogram holds, for each bin of each column, a sum of targets and then one of weights. */
export class TreeGrower {
  private readonly columns: BinnedColumn[];
  private readonly shape: TreeShape;
  /** Where each column begins in a histogram. */
  private readonly offsets: number[] = [0];
  /** For each row, from `starts[row]` on, the places of its bins other than the usual ones. */
  private readonly places: Int32Array;
  private readonly starts: Int32Array;
  private readonly histograms: Float64Array[];
  private readonly tree: Tree;
  /** Each row's residual times its weight, and then its weight. */
  private readonly targets: Float32Array;

  /** From here on, a row is a position in `rows`. */
  constructor(columns: BinnedColumn[], rows: Int32Array, shape: TreeShape) {
    const size = rows.length;
    const gathered = (codes: Uint8Array): Uint8Array => {
      const own = new Uint8Array(size);
      for (let row = 0; row < size; row++) own[row] = codes[rows[row]];
      return own;
    };
    this.columns = columns.map((column) => ({ ...column, codes: gathered(column.codes) }));
    this.shape = shape;
    for (const [at, { bins }] of columns.entries()) this.offsets.push(this.offsets[at] + 2 * bins);
    const starts = (this.starts = new Int32Array(size + 1));
    for (const { codes, usual } of this.columns)
      for (let row = 0; row < size; row++) starts[row + 1] += Number(codes[row] !== usual);
    for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
    const [places, next] = [(this.places = new Int32Array(starts[size])), starts.slice()];
    this.columns.forEach(({ codes, usual }, column) => {
      const offset = this.offsets[column];
      for (let row = 0; row < size; row++)
        if (codes[row] !== usual) places[next[row]++] = offset + 2 * codes[row];
    });
    const [width, nodes] = [this.offsets[columns.length], 2 ** (shape.depth + 1)];
    this.histograms = Array.from({ length: shape.depth + 1 }, () => new Float64Array(width));
    this.tree = {
      columns: new Int32Array(nodes),
      cuts: new Uint8Array(nodes),
      values: new Float32Array(nodes),
    };
    this.targets = new Float32Array(2 * size);
  }

  /** Sets what the next tree is to predict: the residuals, held within `limit`. */
  aim(
    rows: Int32Array,
    wanted: Float32Array,
    outputs: Float32Array,
    weights: Float32Array,
    limit: number,
  ): void {
    const { targets } = this;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const residual = wanted[row] - outputs[row];
      targets[2 * row] =
        weights[row] * (residual > limit ? limit : residual < -limit ? -limit : residual);
      targets[2 * row + 1] = weights[row];
    }
  }

  /** It reorders `rows`, and overwrites the tree that it gave before. */
  grow(rows: Int32Array): Tree {
    const [histogram] = this.histograms;
    this.count(rows, histogram);
    let [sum, weight] = [0, 0];
    for (let at = this.offsets[0]; at < this.offsets[1]; at += 2) {
      sum += histogram[at];
      weight += histogram[at + 1];
    }
    this.split(1, rows, histogram, 0, sum, weight);
    return this.tree;
  }

  private count(rows: Int32Array, into: Float64Array): void {
    const { places, starts, targets, offsets, columns } = this;
    into.fill(0);
    let [sum, total] = [0, 0];
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const target = targets[2 * row];
      const weight = targets[2 * row + 1];
      sum += target;
      total += weight;
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
        const place = places[entry];
        into[place] += target;
        into[place + 1] += weight;
      }
    }
    for (let column = 0; column < columns.length; column++) {
      let restSum = sum;
      let restWeight = total;
      for (let at = offsets[column], end = offsets[column + 1]; at < end; at += 2) {
        restSum -= into[at];
        restWeight -= into[at + 1];
      }
      const usual = offsets[column] + 2 * columns[column].usual;
      into[usual] = restSum;
      into[usual + 1] = restWeight;
    }
  }

  private split(
    node: number,
    rows: Int32Array,
    histogram: Float64Array,
    depth: number,
    sum: number,
    weight: number,
  ): void {
    const { tree, offsets, columns, shape } = this;
    const { leafWeight } = shape;
    // Until a split is found, the node is a leaf: its rows take the first child at every level.
    for (let below = node; below < tree.cuts.length; below *= 2) {
      tree.cuts[below] = NO_CUT;
      tree.values[below] = sum / (weight + LEAF_PENALTY);
    }
    if (depth === shape.depth || weight < 2 * leafWeight) return;

    let best = (sum * sum) / (weight + LEAF_PENALTY);
    let firstSum = 0;
    let firstWeight = 0;
    for (let column = 0; column < columns.length; column++) {
      let below = 0;
      let belowWeight = 0;
      for (let at = offsets[column], end = offsets[column + 1] - 2; at < end; at += 2) {
        below += histogram[at];
        belowWeight += histogram[at + 1];
        if (belowWeight < leafWeight) continue;
        if (weight - belowWeight < leafWeight) break;
        const gain =
          (below * below) / (belowWeight + LEAF_PENALTY) +
          ((sum - below) * (sum - below)) / (weight - belowWeight + LEAF_PENALTY);
        if (gain <= best) continue;
        best = gain;
        firstSum = below;
        firstWeight = belowWeight;
        tree.columns[node] = column;
        tree.cuts[node] = (at - offsets[column]) >> 1;
      }
    }
    if (tree.cuts[node] === NO_CUT) return;

    const isLast = depth + 1 === shape.depth;
    const middle = isLast ? 0 : partition(rows, columns[tree.columns[node]].codes, tree.cuts[node]);
    const children = [
      { node: 2 * node, rows: rows.subarray(0, middle), sum: firstSum, weight: firstWeight },
      {
        node: 2 * node + 1,
        rows: rows.subarray(middle),
        sum: sum - firstSum,
        weight: weight - firstWeight,
      },
    ];
    // Only the smaller child is counted. The other's histogram is what is left of the parent's.
    const [small, large] = 2 * middle < rows.length ? children : children.reverse();
    const own = this.histograms[depth + 1];
    if (!isLast && Math.max(small.weight, large.weight) >= 2 * leafWeight) {
      this.count(small.rows, own);
      for (let at = 0; at < own.length; at++) histogram[at] -= own[at];
    }
    this.split(small.node, small.rows, own, depth + 1, small.sum, small.weight);
    this.split(large.node, large.rows, histogram, depth + 1, large.sum, large.weight);
  }
}

/** Moves the rows whose bin is at most `cut` to the front, without a branch, and gives their count. */
function partition(rows: Int32Array, codes: Uint8Array, cut: number): number {
  let middle = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    rows[at] = rows[middle];
    rows[middle] = row;
    middle += (codes[row] - cut - 1) >>> 31;
  }
  return middle;
}
