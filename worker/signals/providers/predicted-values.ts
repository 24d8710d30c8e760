/** Reads the curator's own predictions of numbers, or probabilities of labels, by pool row. */
import type { LabelSets } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted, listed, quoted } from '../../../protocol/words.ts';
import { createMatrix, type Matrix } from '../../compute/matrix.ts';
import { countNames, labelValues } from '../../dataset/label-values.ts';
import { plainName } from '../../dataset/roles/column-names.ts';
import { tableRows } from '../../features/table-rows.ts';
import type { Table } from '../../formats/table.ts';
import type { Context } from '../signal.ts';
import { classColumns, isBookkeeping, ofNumbers, ofVector } from './probability-columns.ts';
import type { ClassColumn } from './probability-columns.ts';

const PREDICTED_NAME = /(^|_)(y_?pred|y_?hat|pred(s|icted|ictions?)?|oof)(_|$)/;
const LEAST_PROBABILITY = 1e-6;

function finiteAt({ file }: Table, column: ClassColumn, row: number): number {
  const value = column.valueAt(row);
  if (Number.isFinite(value)) return value;
  throw new InputError(`${file}, row ${row}: ${column.faultAt(row)}.`);
}

function predictionColumn(table: Table): ClassColumn {
  const numbers = table.columns.filter((column) => column.kind === 'number');
  const vectors = table.columns.filter((column) => column.kind === 'vector');
  if (numbers.length === 0 && vectors.length === 1 && vectors[0].width === 1)
    return ofVector(vectors[0], 0, 0);
  const lone = [
    numbers,
    numbers.filter((column) => PREDICTED_NAME.test(plainName(column))),
    numbers.filter((column) => !isBookkeeping(column)),
  ].find(({ length }) => length === 1);
  if (lone) return ofNumbers(lone[0], 0);
  const names =
    table.named && numbers.length > 0
      ? ` (${listed(numbers.map(({ name }) => quoted(name)))})`
      : '';
  throw new InputError(
    `${table.file}: it has ${counted(vectors[0]?.width ?? numbers.length, 'number')} a row${names}. The label is a number, so give one prediction a row, alone or in a column named prediction.`,
  );
}

export function predictedNumbers({ dataset, pool }: Context, table: Table): Float64Array {
  const [rows, column] = [tableRows(table, dataset)(pool), predictionColumn(table)];
  return Float64Array.from(rows, (row) => finiteAt(table, column, row));
}

/** Probabilities lie from 0 to 1, percentages reach further, and only logits fall below 0. */
function toLogits({ data }: Matrix, file: string): string[] {
  const least = data.reduce((a, b) => Math.min(a, b));
  const most = data.reduce((a, b) => Math.max(a, b));
  if (least < 0 || most > 100)
    return [`${file}: its values are not probabilities, so they were read as logits.`];
  const whole = most > 1.001 ? 100 : 1;
  for (let at = 0; at < data.length; at++) {
    const chance = Math.max(LEAST_PROBABILITY, Math.min(1 - LEAST_PROBABILITY, data[at] / whole));
    data[at] = Math.log(chance / (1 - chance));
  }
  return [];
}

export interface PredictedSets {
  /** A column for each of the pool's labels. One that the file lacks is improbable for every row. */
  logits: Matrix;
  /** The labels of the columns, where those were taken by position. */
  order?: string[];
  warnings: string[];
}

export function predictedSets({ dataset, pool }: Context, table: Table): PredictedSets {
  const rows = tableRows(table, dataset)(pool);
  const source = labelValues(dataset.task, dataset.labels) as LabelSets;
  const counts = countNames(source, dataset.trainingRows);
  const trained = [...counts.keys()].filter((label) => counts[label] > 0);
  if (trained.length === 0) {
    throw new InputError(
      `${dataset.sources.name}: probabilities are matched to the labels of its files, which have none.`,
    );
  }
  const { columns, byName } = classColumns(table, source.names, trained, 'labels');
  const logits = createMatrix(pool.size, (pool.target.values as LabelSets).names.length);
  const read = createMatrix(pool.size, columns.length);
  rows.forEach((row, at) =>
    columns.forEach(
      (column, i) => (read.data[at * columns.length + i] = finiteAt(table, column, row)),
    ),
  );
  const warnings = toLogits(read, table.file);
  logits.data.fill(Math.log(LEAST_PROBABILITY));
  for (let row = 0; row < pool.size; row++)
    columns.forEach(
      ({ label }, i) =>
        (logits.data[row * logits.columns + label] = read.data[row * columns.length + i]),
    );
  return {
    logits,
    warnings,
    ...(!byName && { order: columns.map(({ label }) => source.names[label]) }),
  };
}
