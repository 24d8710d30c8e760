/** For methods that keep a window of each source's rows, ranked by rising perplexity. */
import { rounded } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import { aroundWindow, type Preference } from '../preference.ts';
import { placesIn, type ReasonOf } from '../reasons.ts';

export interface PerplexityWindow {
  ranking: Int32Array;
  /** The rank of its easiest row, from 0. */
  start: number;
  rows: Int32Array;
}

export function windowPreference(
  windows: PerplexityWindow[],
  unscored: Int32Array,
  losses: Float32Array,
): Preference {
  const rankings = windows.map(({ ranking, start, rows }) =>
    aroundWindow(ranking, start, rows.length),
  );
  return {
    rankings: [...rankings, unscored],
    isLastResort: (row) => !Number.isFinite(losses[row]),
  };
}

export function windowReasons(
  pool: Pool,
  windows: PerplexityWindow[],
  losses: Float32Array,
): ReasonOf {
  const placeOf = placesIn(
    pool,
    windows.map(({ ranking }) => ranking),
  );
  return (row) => {
    const { group, rank } = placeOf(row);
    if (group < 0) return 'has no perplexity';
    const { start, rows } = windows[group];
    if (rows.length === 0) return 'the budget is too small for a window in its source';
    return `${rank < start ? 'easier' : 'harder'} than the window (perplexity ${rounded(Math.exp(losses[row]))})`;
  };
}
