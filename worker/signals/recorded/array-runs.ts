/** Runs from one array: losses by epoch and row, or logits by epoch, row and class, for each run. */
import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { spans } from '../../compute/matrix.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import { tableRows } from '../../features/table-rows.ts';
import { readTables } from '../../formats/read.ts';
import type { Logged } from '../../formats/recording/part.ts';
import { openSource } from '../../formats/source.ts';
import type { Table, VectorColumn } from '../../formats/table.ts';
import { ofVector } from '../providers/probability-columns.ts';
import { scaleOf } from '../providers/probability-scale.ts';
import { completeEpochs, type RecordedEpoch, type RecordedRun } from './run.ts';

const BLOCK_VALUES = 2 ** 18;
const SAMPLED_VALUES = 2 ** 18;
/** As the recorder's. */
const LOWEST_LOGIT = -1000;
const EXPECTED = 'logits as epochs × rows × classes, or losses as epochs × rows';

interface Stack {
  file: string;
  runs: number;
  epochs: number;
  rows: number;
  /** 0 for losses. */
  width: number;
  column: VectorColumn;
}

/** Of a file's arrays, the one with the most axes that has the dataset's rows in their place. */
function stackIn(tables: Table[], dataset: Dataset): Stack {
  const [{ file }] = tables;
  const sizes = [dataset.sources.rowCount, dataset.trainingRows.length];
  const arrays = tables
    .flatMap(({ rowCount, columns: [column, ...others] }) =>
      column?.kind === 'vector' && others.length === 0 && column.shape.length <= 3
        ? { column, shape: [rowCount, ...column.shape] }
        : [],
    )
    .sort((a, b) => b.shape.length - a.shape.length);
  const stacks = arrays.map(({ column, shape }): Stack => {
    const [runs, epochs, rows, width = 0] = shape.length === 4 ? shape : [1, ...shape];
    return { file, runs, epochs, rows, width, column };
  });
  const stack = stacks.find(({ rows }) => sizes.includes(rows));
  if (stack) return stack;
  if (arrays.length === 0)
    throw new InputError(
      `${file}: this is no recording. Give a recorder's folder, or an array such as a .npy file: ${EXPECTED}.`,
    );
  const [{ shape }] = arrays;
  if (!sizes.includes(shape[0])) tableRows({ file, rowCount: stacks[0].rows }, dataset);
  const single = shape.length === 2 ? ' A table of rows × classes is given as probabilities.' : '';
  throw new InputError(
    `${file}: its shape is ${shape.map(formatCount).join(' × ')}, with the rows first. Give ${EXPECTED}: np.swapaxes(array, 0, 1) puts the epochs first.${single}`,
  );
}

/** Cells count through the runs, the epochs and the rows. One of NaN or zeros was never filled in. */
function filledCells({ runs, epochs, rows, width, column: { values } }: Stack): Uint8Array {
  const [isFilled, step] = [new Uint8Array(runs * epochs * rows), Math.max(1, width)];
  for (let first = 0; first < isFilled.length; first += rows) {
    let isBlank = true;
    for (let cell = first; cell < first + rows; cell++) {
      let [isFinite, isZero] = [true, true];
      for (let at = cell * step; at < (cell + 1) * step; at++) {
        if (!(values[at] < Infinity)) isFinite = false;
        if (values[at] !== 0) isZero = false;
      }
      // A single number may well be 0, but not that of every row.
      isFilled[cell] = Number(isFinite && !(isZero && width > 1));
      isBlank &&= isZero;
    }
    if (isBlank) isFilled.fill(0, first, first + rows);
  }
  return isFilled;
}

interface Reading {
  outputs: number;
  /** Without its rows. */
  blockAt(cells: Int32Array): Omit<Logged, 'rows'>;
  warnings: string[];
}

function readingOf({ file, epochs, rows, width, column }: Stack, isFilled: Uint8Array): Reading {
  if (width === 0) {
    const lossesAt = (cells: Int32Array): Float32Array =>
      Float32Array.from(cells, (cell) => column.values[cell]);
    return { outputs: 0, blockAt: (cells) => ({ width, losses: lossesAt(cells) }), warnings: [] };
  }
  const stride = Math.ceil((isFilled.length * width) / SAMPLED_VALUES);
  const sample = positions(Math.ceil(isFilled.length / stride)).map((at) => at * stride);
  const placeOf = (cell: number): string =>
    `${file}, epoch ${Math.floor(cell / rows) % epochs}, row ${cell % rows}`;
  const { logitsAt, areLogits, warnings } = scaleOf(
    { file, placeOf },
    Array.from({ length: width }, (_, at) =>
      ofVector({ ...column, width, faults: undefined }, at, at),
    ),
    rowsWhere(sample, (cell) => isFilled[cell] === 1),
    LOWEST_LOGIT,
  );
  const outputs = Math.max(2, width);
  const blockAt: Reading['blockAt'] = (cells) => {
    const logProbs = new Float32Array(cells.length * outputs);
    cells.forEach((cell, at) => {
      // A lone number is that of the second class.
      const logits = width === 1 ? logitsAt(cell).reverse() : logitsAt(cell);
      const total = Math.log(logits.reduce((sum, logit) => sum + Math.exp(logit), 0));
      logits.forEach((logit, each) => (logProbs[at * outputs + each] = logit - total));
    });
    return { width: outputs, logProbs };
  };
  return { outputs, blockAt, warnings: areLogits ? [] : warnings };
}

export async function readArrayRuns(
  path: string,
  dataset: Dataset,
  job: Job,
): Promise<RecordedRun[]> {
  const stack = stackIn(await readTables(await openSource(path), { job }), dataset);
  const [{ file, runs, epochs, rows: rowCount }, isFilled] = [stack, filledCells(stack)];
  const { outputs, blockAt, warnings } = readingOf(stack, isFilled);
  const [all, blockRows] = [positions(rowCount), Math.ceil(BLOCK_VALUES / Math.max(1, outputs))];

  return Array.from({ length: runs }, (_, run): RecordedRun => {
    const isLogged = new Uint8Array(rowCount);
    const epochAt = (epoch: number): RecordedEpoch => {
      const first = (run * epochs + epoch) * rowCount;
      const blockOf = (wanted: Int32Array): Logged => {
        const rows = rowsWhere(wanted, (row) => isFilled[first + row] === 1);
        return { rows, ...blockAt(rows.map((row) => first + row)) };
      };
      let size = 0;
      for (let row = 0; row < rowCount; row++) {
        size += isFilled[first + row];
        isLogged[row] |= isFilled[first + row];
      }
      return {
        epoch,
        size,
        async *blocks() {
          for (const { start, end } of spans(rowCount, blockRows))
            yield blockOf(all.subarray(start, end));
        },
        blockOf: async (row) => blockOf(Int32Array.of(row)),
      };
    };
    const name = runs > 1 ? `${file}, run ${run}` : file;
    const complete = completeEpochs(name, Array.from(positions(epochs), epochAt));
    const said = [...warnings, ...complete.warnings];
    return { name, rowCount, outputs, isLogged, epochs: complete.epochs, warnings: said };
  });
}
