import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Dataset } from '../dataset.ts';

const YES = /^(true|1(\.0*(e\+00)?)?)$/i;
const NO = /^(false|0(\.0*(e\+00)?)?)$/i;
/** Fewer zeros and ones than this may be the rows 0 and 1, listed more than once. */
const SURELY_A_MASK = 10;

/**
 * For a list that says yes or no for each row, or for each training row: in step with its items,
 * the row number, or an empty string for no. Undefined for any other list.
 */
export function maskedItems(dataset: Dataset, file: string, items: string[]): string[] | undefined {
  if (!items.every((item) => item === '' || YES.test(item) || NO.test(item))) return undefined;
  const { sources, trainingRows } = dataset;
  const count = items.filter(Boolean).length;
  if (count <= 2 || ![sources.rowCount, trainingRows.length].includes(count)) {
    if (count < SURELY_A_MASK) return undefined;
    throw new InputError(
      `${file} is a mask of ${counted(count, 'row')}, but ${sources.name} has ${formatCount(trainingRows.length)} to train on.`,
    );
  }
  let next = 0;
  return items.map((item) => {
    if (item === '') return '';
    const row = count === sources.rowCount ? next++ : trainingRows[next++];
    return YES.test(item) ? String(row) : '';
  });
}
