import type { Work } from './compute.ts';
import { floats, tensor, type Program } from './device.ts';
import { eigenpairs } from './eigen.ts';
import { createMatrix, sliceRows, spans, type Matrix, type Span } from './matrix.ts';
import { Random } from './random.ts';
import { addWeightedRows, transposeSparse, type SparseMatrix } from './sparse.ts';
import { defineTask } from './task.ts';

const OVERSAMPLING = 64;
const SPARSE_BLOCK_ROWS = 256;
const DENSE_BLOCK_ROWS = 4096;
const STEPS = 5;

const gramOfRows: Program<'gram'> = {
  key: 'gram-of-rows-float64',
  build(graph) {
    const rows = graph.input('rows', 'float64');
    return { gram: rows.transposedTimes(rows) };
  },
};

const turnRows: Program<'turned'> = {
  key: 'turn-rows',
  build: (graph) => ({ turned: graph.input('rows').timesTransposed(graph.input('turn')) }),
};

const transpose = defineTask(import.meta.url, 'transpose', transposeSparse);

const multiplyBlock = defineTask(
  import.meta.url,
  'multiply-block',
  (input: { sparse: SparseMatrix; dense: Matrix; span: Span; into: Matrix }) => {
    const { sparse, dense, span, into } = input;
    const sum = new Float64Array(dense.columns);
    for (let row = span.start; row < span.end; row++) {
      addWeightedRows(dense, sparse, sparse.starts[row], sparse.starts[row + 1], sum.fill(0));
      into.data.set(sum, row * into.columns);
    }
  },
);

export interface SingularVectors {
  /** A vector in each column. Columns past the rank are zero. */
  vectors: Matrix;
  /** Falling; one for each column that is not zero. */
  values: number[];
}

/** The leading left singular vectors of a tall matrix, by way of its Gram matrix. */
const orthonormalise = defineTask(
  import.meta.url,
  'orthonormalise',
  async ({ tall, count }: { tall: Matrix; count: number }, { device, job }) => {
    const blocks = spans(tall.rows, DENSE_BLOCK_ROWS);
    const total = new Float64Array(tall.columns ** 2);
    for (const span of blocks) {
      job.progress('', span.start / tall.rows / 2);
      const { data, shape } = sliceRows(tall, span);
      const rows = tensor(new Float64Array(data), ...shape);
      const gram = (await device.run(gramOfRows, { rows })).gram.data as Float64Array;
      for (let at = 0; at < total.length; at++) total[at] += gram[at];
    }
    const pairs = eigenpairs(total, tall.columns).slice(0, count);
    const values = pairs.map(({ value }) => Math.sqrt(value));
    const turn = tensor(new Float32Array(count * tall.columns), count, tall.columns);
    pairs.forEach(({ vector }, at) => {
      const scaled = vector.map((cell) => cell / values[at]);
      turn.data.set(scaled, at * tall.columns);
    });
    const vectors = createMatrix(tall.rows, count);
    for (const span of blocks) {
      job.progress('', (1 + span.start / tall.rows) / 2);
      const { turned } = await device.run(turnRows, { rows: sliceRows(tall, span), turn });
      vectors.data.set(floats(turned), span.start * count);
    }
    return { vectors, values };
  },
);

/**
 * The leading `count` right singular vectors, approximately (Halko, Martinsson and Tropp, 2011).
 * The start is fixed: they belong to the data, not to a seed.
 */
export async function randomisedSvd(
  { compute, job }: Work,
  matrix: SparseMatrix,
  count: number,
  stage: string,
): Promise<SingularVectors> {
  let step = 0;
  const report = (fraction: number): void => job.progress(stage, (step + fraction) / STEPS);

  async function multiply(sparse: SparseMatrix, dense: Matrix): Promise<Matrix> {
    const into = createMatrix(sparse.rows, dense.columns);
    const blocks = spans(sparse.rows, SPARSE_BLOCK_ROWS);
    let done = 0;
    await Promise.all(
      blocks.map(async (span) => {
        await compute.run(multiplyBlock, { sparse, dense, span, into }, job);
        report(++done / blocks.length);
      }),
    );
    step++;
    return into;
  }

  async function basisOf(tall: Matrix, columns: number): Promise<SingularVectors> {
    const basis = await compute.run(orthonormalise, { tall, count: columns }, job);
    report(1);
    step++;
    return basis;
  }

  const random = new Random(0);
  const start = createMatrix(matrix.rows, count + OVERSAMPLING);
  for (let at = 0; at < start.data.length; at++) start.data[at] = random.next() - 0.5;
  const turned = await compute.run(transpose, matrix, job);
  const range = await basisOf(await multiply(matrix, await multiply(turned, start)), start.columns);
  return basisOf(await multiply(turned, range.vectors), count);
}
