import { floats, tensor, type Device, type Program, type Tensor } from './device.ts';
import { gatherRows, type Matrix, type Span } from './matrix.ts';
import { squaredLengths } from './nearest.ts';
import { columnMoments } from './scaling.ts';

const products: Program<'products'> = {
  key: 'point-cloud-products',
  build: (graph) => ({ products: graph.input('from').timesTransposed(graph.input('to')) }),
};

/** A private copy of `rows` about their mean, where float32 distances lose the fewest digits. */
export function centredRows(matrix: Matrix, rows: Int32Array): Matrix {
  const { columns } = matrix;
  const { means } = columnMoments(matrix, rows);
  const { data } = gatherRows(matrix, rows);
  for (let start = 0; start < data.length; start += columns) {
    for (let at = 0; at < columns; at++) data[start + at] -= means[at];
  }
  return { rows: rows.length, columns, data };
}

/** Rows set out so that one matrix product gives their distances. Points are numbered from 0. */
export class PointCloud {
  readonly size: number;
  /** Each point's squared distance from the mean. */
  readonly fromMean: Float32Array;
  /** [x, |x|², 1] and [-2y, 1, |y|²], whose product is |x - y|². */
  private readonly from: Matrix;
  private readonly to: Matrix;

  constructor(matrix: Matrix, rows: Int32Array) {
    const { columns, data } = centredRows(matrix, rows);
    this.size = rows.length;
    this.fromMean = squaredLengths(tensor(data, this.size, columns));
    const width = columns + 2;
    const [from, to] = [0, 1].map(() => new Float32Array(this.size * width));
    for (let point = 0; point < this.size; point++) {
      const start = point * width;
      for (let at = 0; at < columns; at++) {
        from[start + at] = data[point * columns + at];
        to[start + at] = -2 * data[point * columns + at];
      }
      from[start + columns] = to[start + columns + 1] = this.fromMean[point];
      from[start + columns + 1] = to[start + columns] = 1;
    }
    this.from = { rows: this.size, columns: width, data: from };
    this.to = { rows: this.size, columns: width, data: to };
  }

  /** The point nearest the mean. */
  get centralPoint(): number {
    return this.fromMean.indexOf(this.fromMean.reduce((least, each) => Math.min(least, each)));
  }

  /** A line for each of `from`, across `to`. Rounding can leave a zero slightly negative. */
  async squaredDistances(
    device: Device,
    from: Int32Array | Span,
    to: Int32Array | Span = { start: 0, end: this.size },
  ): Promise<Float32Array> {
    const side = (matrix: Matrix, points: Int32Array | Span): Tensor => {
      if (points instanceof Int32Array) return gatherRows(matrix, points);
      const { start, end } = points;
      const { columns, data } = matrix;
      return tensor(data.subarray(start * columns, end * columns), end - start, columns);
    };
    const inputs = { from: side(this.from, from), to: side(this.to, to) };
    return floats((await device.run(products, inputs)).products);
  }
}
