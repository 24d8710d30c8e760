import { InputError } from '../../protocol/errors.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { countAtMost } from '../compute/order.ts';
import type { Dataset } from '../dataset/dataset.ts';
import type { Table } from '../formats/table.ts';
import type { RowSet } from './pool.ts';

/** Finds a pool's rows in a table that has all the dataset's rows, or the training ones. */
export function tableRows(
  { file, rowCount }: Pick<Table, 'file' | 'rowCount'>,
  { trainingRows, sources }: Dataset,
): (rows: RowSet) => Int32Array {
  const isSplit = trainingRows.length < sources.rowCount;
  const training = isSplit ? `, ${formatCount(trainingRows.length)} of them for training` : '';
  const mismatch = `${file}: it has ${counted(rowCount, 'row')}, but ${sources.name} has ${formatCount(sources.rowCount)}${training}.`;
  if (rowCount === sources.rowCount) return ({ sourceRows }) => sourceRows;
  if (rowCount !== trainingRows.length) throw new InputError(mismatch);
  return ({ sourceRows }) =>
    sourceRows.map((row) => {
      const at = countAtMost(trainingRows, row) - 1;
      if (trainingRows[at] === row) return at;
      throw new InputError(`${mismatch} The held-out rows are needed too.`);
    });
}
