/** What methods share to say why a row is not kept. Nothing is worked out until a row is asked for. */
import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import { inTaskWords } from '../../protocol/methods/task-words.ts';
import { formatCount, rounded } from '../../protocol/words.ts';
import type { Pool } from '../features/pool.ts';
import { taskOf } from '../features/target.ts';
import type { LabelNoise } from '../signals/label-noise.ts';
import { describeFault } from '../signals/values/describe-fault.ts';

type Score = Pick<ScoreColumn, 'name' | 'values'>;

export type ReasonOf = (row: number) => string | undefined;

/** Makes the value when it is first wanted. */
export function lazily<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Finds a pool row's ranking, and its rank there from 0. Both are -1 for a row that is in none. */
export function placesIn(
  { size }: Pool,
  rankings: Int32Array[],
): (row: number) => { group: number; rank: number } {
  const index = lazily(() => {
    const [groups, ranks] = [0, 1].map(() => new Int32Array(size).fill(-1));
    rankings.forEach((rows, group) => {
      for (let rank = 0; rank < rows.length; rank++) {
        groups[rows[rank]] = group;
        ranks[rows[rank]] = rank;
      }
    });
    return { groups, ranks };
  });
  return (row) => ({ group: index().groups[row], rank: index().ranks[row] });
}

/** " in class Shirt" or " among the values 300 to 500"; nothing for a row without a label. */
export function inClassOf({ target: { labels, classNames, strata } }: Pool, row: number): string {
  if (labels[row] < 0) return '';
  return strata ? ` among ${strata.describe(labels[row])}` : ` in class ${classNames[labels[row]]}`;
}

/** Winnow's own text, with the pool's word for a class. */
export function worded({ target }: Pick<Pool, 'target'>, text: string): string {
  // Strata that share one label are ranges of its count.
  return inTaskWords(target.strata?.labelOf ? 'regression' : taskOf(target), text);
}

/** For a row that the label check doubts, with what it expected. */
export function wrongLabelReason(
  { target }: Pool,
  { rival, values }: Pick<LabelNoise, 'rival' | 'values'>,
  row: number,
): string {
  const fault =
    target.values && values
      ? describeFault(target.values, values, row)
      : `looks like ${target.classNames[rival[row]]}`;
  return `label looks wrong: ${fault}`;
}

/** A row's score, such as "Utility: 0.312". */
export function scoreOf({ name, values }: Score, row: number): string {
  return `${name}: ${Number.isNaN(values[row]) ? 'missing' : rounded(values[row])}`;
}

/**
 * "beyond the budget: ranks 812 of 6,000 in class Shirt by Influence, at 0.3". `rankings` are one of all rows,
 * or the pool's `strataOf`. `by` is a score, or words for what they are ranked by.
 */
export function rankReasons(pool: Pool, rankings: Int32Array[], by: Score | string): ReasonOf {
  const placeOf = placesIn(pool, rankings);
  return (row) => {
    const { group, rank } = placeOf(row);
    if (typeof by !== 'string' && Number.isNaN(by.values[row]))
      return `has no score for ${by.name}`;
    const among = rankings.length > 1 ? inClassOf(pool, row) : '';
    const basis = typeof by === 'string' ? by : `${by.name}, at ${rounded(by.values[row])}`;
    return `beyond the budget: ranks ${formatCount(rank + 1)} of ${formatCount(rankings[group].length)}${among} by ${basis}`;
  };
}
