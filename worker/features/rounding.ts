import { rounded } from '../../protocol/words.ts';
import type { ColumnMoments } from '../compute/scaling.ts';

/** Float32 rounds a value by up to this share of its size. */
const FLOAT32_STEP = 2 ** -23;
const FEWEST_STEPS_A_DEVIATION = 100;

/**
 * A warning where a vector, which is read as float32, has a position so far from 0 that rounding
 * took most of its spread, as happens to Unix times. A table's columns are centred first instead.
 */
export function roundingWarnings({ means, deviations }: ColumnMoments): string[] {
  const at = deviations.findIndex(
    (deviation, column) =>
      deviation > 0 &&
      deviation < FEWEST_STEPS_A_DEVIATION * FLOAT32_STEP * Math.abs(means[column]),
  );
  if (at < 0) return [];
  return [
    `Value ${at} of the vectors stays close to ${rounded(means[at])}, where float32 rounds different rows to the same number. Subtract its mean before saving, or save the data as a table.`,
  ];
}
