import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Table } from '../table.ts';

const MOST_WARNINGS = 6;

/**
 * The tables of a file of several arrays, the first of which tells of those that were passed over.
 * If none could be used, the reasons are the error.
 */
export function usableParts(file: string, tables: Table[], reasons: string[]): Table[] {
  if (tables.length === 0) {
    // A reason that comes with its cure helps more than "a single value" does.
    const reason = reasons.find((text) => text.includes('in Python')) ?? reasons[0];
    throw new InputError(reason ?? `${file}: the file holds no arrays.`);
  }
  const { warnings } = tables[0];
  for (const reason of reasons.slice(0, MOST_WARNINGS)) warnings.push(`Passed over ${reason}`);
  const untold = reasons.length - MOST_WARNINGS;
  if (untold > 0) warnings.push(`Passed over ${counted(untold, 'more array')} in ${file}.`);
  return tables;
}
