import { InputError } from '../../protocol/errors.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { countAtMost } from '../compute/order.ts';
import type { Dataset } from '../dataset/dataset.ts';
import type { Table } from '../formats/table.ts';
import type { Pool } from './pool.ts';

/** The table's row for each row of the pool. It has all the dataset's rows, or the training ones. */
export function tableRows({ file, rowCount }: Table, dataset: Dataset, pool: Pool): Int32Array {
  const { trainingRows, sources } = dataset;
  if (rowCount === sources.rowCount) return pool.sourceRows;
  if (rowCount === trainingRows.length) {
    return pool.sourceRows.map((row) => countAtMost(trainingRows, row) - 1);
  }
  const isSplit = trainingRows.length < sources.rowCount;
  const training = isSplit ? `, ${formatCount(trainingRows.length)} of them for training` : '';
  throw new InputError(
    `${file}: it has ${counted(rowCount, 'row')}, but ${sources.name} has ${formatCount(sources.rowCount)}${training}.`,
  );
}
