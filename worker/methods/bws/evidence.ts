import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Pool } from '../../features/pool.ts';
import { countOutside } from '../preference.ts';
import { inClassOf, placesIn, scoreOf, worded, type ReasonOf } from '../reasons.ts';
import { EXTRACTED_FEATURES, suitsExtractor } from './extractor.ts';
import type { Ranked } from './ranked.ts';
import { judgesOf, mostTrainingRows, type SweepSettings } from './sweep.ts';
import type { Window } from './windows.ts';

export function extractorSentences(
  pool: Pool,
  { examples }: Ranked,
  { extractor }: SweepSettings,
): string[] {
  if (!extractor || suitsExtractor(examples)) return [];
  return [
    `The feature extractor serves up to ${EXTRACTED_FEATURES} ${worded(pool, 'classes')}, so the windows are judged on the features as they are.`,
  ];
}

export function estimateSentence(ranked: Ranked, settings: SweepSettings): string {
  const [most, { sample }] = [mostTrainingRows(ranked), judgesOf(ranked, settings)];
  const learnt =
    settings.budget > most ? ` learn from ${formatCount(most)} of their rows, and` : '';
  return `With so many rows, the quality curve is estimated from those of nearby budgets, and can be some points off where it is steep. Its best few windows${learnt} are compared on ${formatCount(sample.length)} sampled rows.`;
}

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
