import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import { counted } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import { countOutside } from '../preference.ts';
import { inClassOf, placesIn, scoreOf, type ReasonOf } from '../reasons.ts';
import type { Window } from './windows.ts';

export function outsideSentences({ size }: Pool, window: Int32Array, kept: Int32Array): string[] {
  const outside = countOutside(kept, window, size);
  if (outside === 0) return [];
  return [
    `${counted(outside, 'kept row lies', 'kept rows lie')} outside the window. The quality shown is that of all the kept rows.`,
  ];
}

/** `rankings` have each class's hardest row first. */
export function windowReasons(
  pool: Pool,
  rankings: Int32Array[],
  { offsets, quotas }: Window,
  score: ScoreColumn,
): ReasonOf {
  const placeOf = placesIn(pool, rankings);
  return (row) => {
    const { group, rank } = placeOf(row);
    if (quotas[group] === 0) return `the budget is too small for a window${inClassOf(pool, row)}`;
    const side = rank < offsets[group] ? 'harder' : 'easier';
    return `${side} than the window${inClassOf(pool, row)} (${scoreOf(score, row)})`;
  };
}
