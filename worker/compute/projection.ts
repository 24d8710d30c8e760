import { dot } from './cholesky.ts';
import type { Work } from './compute.ts';
import { floats, tensor, type Program, type Tensor } from './device.ts';
import { createMatrix, gatherRows, readBlock, sliceRows, spans } from './matrix.ts';
import type { Matrix, MatrixView, Span } from './matrix.ts';
import { positions } from './order.ts';
import { Random } from './random.ts';
import { defineTask } from './task.ts';

/** The axes are found on a sample of at most this many values. */
const SAMPLE_VALUES = 8_000_000;
/** A block stays in the cache, yet is long enough to repay the product's setting out of the axes. */
const BLOCK = { values: 100_000, fewestRows: 384 };
const TASK_VALUES = 4_000_000;

const alongAxes: Program<'projected'> = {
  key: 'along-axes',
  build: (graph) => ({ projected: graph.input('rows').timesTransposed(graph.input('axes')) }),
};

const powerStep: Program<'stretched'> = {
  key: 'power-step',
  build(graph) {
    const rows = graph.input('rows');
    return { stretched: rows.timesTransposed(graph.input('axes')).transposedTimes(rows) };
  },
};

/** Gram-Schmidt on the rows, in place. A row that adds no direction becomes zero. */
function orthonormalise(axes: Float64Array, width: number): void {
  for (let axis = 0; axis < axes.length; axis += width) {
    const before = dot(axes, axis, axes, axis, width);
    for (let earlier = 0; earlier < axis; earlier += width) {
      const overlap = dot(axes, axis, axes, earlier, width);
      for (let at = 0; at < width; at++) axes[axis + at] -= overlap * axes[earlier + at];
    }
    const after = dot(axes, axis, axes, axis, width);
    const factor = after > 1e-13 * before ? 1 / Math.sqrt(after) : 0;
    for (let at = 0; at < width; at++) axes[axis + at] *= factor;
  }
}

export interface AxesRequest {
  /** Centred. */
  view: MatrixView;
  count: number;
  /** A few give the leading subspace; telling its axes apart takes tens. */
  iterations: number;
}

/** Orthogonal iteration. The start is fixed: the axes belong to the data, not to a seed. */
const findAxes = defineTask(
  import.meta.url,
  'find-axes',
  async ({ view, count, iterations }: AxesRequest, { device, job }) => {
    const { matrix, rows: all = positions(matrix.rows) } = view;
    const random = new Random(0);
    const sampleSize = Math.max(4 * count, Math.min(10_000, SAMPLE_VALUES / matrix.columns));
    const rows = gatherRows(matrix, random.sample(all, Math.floor(sampleSize)));
    const start = Float32Array.from({ length: count * matrix.columns }, () => random.next() - 0.5);
    const axes = tensor(start, count, matrix.columns);
    for (let iteration = 0; iteration < iterations; iteration++) {
      job.progress('', iteration / iterations);
      const { stretched } = await device.run(powerStep, { rows, axes });
      const exact = new Float64Array(floats(stretched));
      orthonormalise(exact, matrix.columns);
      axes.data.set(exact);
    }
    return axes;
  },
);

const projectBlock = defineTask(
  import.meta.url,
  'project-block',
  async (input: { view: MatrixView; axes: Matrix; span: Span; into: Matrix }, { device, job }) => {
    const { view, span, into } = input;
    const axes = sliceRows(input.axes, { start: 0, end: input.axes.rows });
    const { columns } = view.matrix;
    const length = span.end - span.start;
    const blockRows = Math.ceil(Math.max(BLOCK.values / columns, BLOCK.fewestRows));
    const buffer = new Float32Array(Math.min(length, blockRows) * columns);
    for (const { start, end } of spans(length, blockRows)) {
      job.throwIfCancelled();
      const rows = readBlock(view, { start: span.start + start, end: span.start + end }, buffer);
      const { projected } = await device.run(alongAxes, { rows, axes });
      into.data.set(floats(projected), (span.start + start) * into.columns);
    }
  },
);

/** The leading principal axes, as rows. */
export async function principalAxes({ compute, job }: Work, request: AxesRequest): Promise<Tensor> {
  return (await compute.map(findAxes, [request], job, 'Finding the main axes'))[0];
}

/** Every row's coordinates along the axes. `into` saves an allocation. */
export async function project(
  { compute, job }: Work,
  view: MatrixView,
  axes: Tensor,
  into: Matrix = createMatrix(view.rows?.length ?? view.matrix.rows, axes.shape[0]),
): Promise<Matrix> {
  const { columns } = view.matrix;
  const shared = createMatrix(axes.shape[0], columns, floats(axes));
  const blocks = spans(into.rows, Math.max(512, 2 ** Math.round(Math.log2(TASK_VALUES / columns))));
  const inputs = blocks.map((span) => ({ view, axes: shared, span, into }));
  await compute.map(projectBlock, inputs, job, 'Projecting the rows');
  return into;
}

export async function principalComponents(work: Work, request: AxesRequest): Promise<Matrix> {
  return project(work, request.view, await principalAxes(work, request));
}
