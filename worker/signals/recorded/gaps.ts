import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';

/** Tells of the rows whose value is NaN, and refuses a recording that has none of the pool's rows. */
export function gapWarnings(
  name: string,
  { size, sourceRows }: Pool,
  values: Float32Array,
): string[] {
  const gaps = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (gaps === 0) return [];
  if (gaps === size)
    throw new InputError(`${name}: it gives a score to none of the ${counted(size, 'row')}.`);
  const first = sourceRows[values.findIndex(Number.isNaN)];
  return [
    `${name}: it gives no score to ${formatCount(gaps)} of ${counted(size, 'row')}, such as row ${first}. Methods give such a row a random rank in its class.`,
  ];
}
