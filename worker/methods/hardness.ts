import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import type { Declarations, ValuesOf } from '../../protocol/methods/parameters.ts';
import { counted } from '../../protocol/words.ts';
import { sharedFloats } from '../compute/matrix.ts';
import { joinRows, positions, sortedBy } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { isLabelled, type Pool } from '../features/pool.ts';
import { centreDistanceScore } from '../signals/centre-distances.ts';
import { computedScores, difficulty, doubtedPercent } from '../signals/difficulty.ts';
import type { Difficulty } from '../signals/difficulty.ts';
import { difficultySource } from '../signals/providers/parameters.ts';
import type { Context } from '../signals/signal.ts';
import { maskOfRows } from './preference.ts';
import { inClassOf, scoreOf, type ReasonOf } from './reasons.ts';

/** A wrong label trails by about as much as a right one leads. A hard row mostly trails by less than this share of that. */
const CLEAR_LEAD = 0.25;

/** The `anyTask` of a method that takes `hardnessParameters`. */
export const HARDNESS_FOR_ANY_TASK =
  "The proxy trains with the task's own loss, whose mean stands in for AUM; forgetting, confidence and variability need classes. The cut-off cannot follow the share of wrong labels, so set it to at least that, or drop them in a step first.";

/** For a method that drops the hardest rows, and chooses among the rest by their difficulty. */
export const hardnessParameters = {
  score: {
    type: 'score',
    title: 'Difficulty score',
    help: 'What the rows are ranked by: a computed score, or a column of your own.',
    stage: 'fit',
    default: 'aum',
    choices: computedScores,
  },
  harder: {
    type: 'choice',
    title: 'Harder rows score',
    help: 'Which end of your own column is the hard one. Computed scores ignore this.',
    stage: 'fit',
    default: 'higher',
    choices: ['higher', 'lower'],
  },
  cutoff: {
    type: 'number',
    title: 'Hardest rows dropped (%)',
    help: 'Of each class, before choosing; by default more at small budgets, and where the model doubts more labels.',
    stage: 'select',
    default: null,
    min: 0,
    max: 100,
  },
  ...difficultySource,
} as const satisfies Declarations;

type ScoreChoice = Omit<ValuesOf<typeof hardnessParameters>, 'cutoff'>;

/** Whether the score would have to come from the proxy model, and there are no labels to train it on. */
export function lacksScore(pool: Pool, { score, dynamics }: ScoreChoice): boolean {
  const isComputed = !pool.scores.has(score) && computedScores.some((id) => id === score);
  return isComputed && !dynamics && !isLabelled(pool);
}

/** The chosen score or, where it needs labels that are not there, the distance from a centre. */
export async function chosenDifficulty(context: Context, choice: ScoreChoice): Promise<Difficulty> {
  const { score, harder } = choice;
  if (!lacksScore(context.pool, choice)) return difficulty(context, score, harder === 'higher');
  const found = await centreDistanceScore(context);
  const shuffled = new Random(seedFor(context.seed, 'ties')).shuffle(positions(context.pool.size));
  const ranking = sortedBy(shuffled, found.values).reverse();
  return { ranking, score: found, diagnostics: [], warnings: [] };
}

/** The score from 0 at the easiest row to 1 at the hardest, in shared memory. Gaps count as 1. */
export function hardnessOf({
  ranking,
  score,
  filled: values = score.values,
}: Difficulty): Float32Array {
  const isFinite = (row: number): boolean => Number.isFinite(values[row]);
  const [first, last] = [ranking.findIndex(isFinite), ranking.findLastIndex(isFinite)];
  const [hardest, easiest] = [values[ranking[first]], values[ranking[last]]];
  const hardness = sharedFloats(values.length);
  ranking.forEach((row, rank) => {
    if (rank > last && last >= 0) return;
    const isScaled = isFinite(row) && hardest !== easiest;
    hardness[row] = isScaled ? Math.abs((values[row] - easiest) / (hardest - easiest)) : 1;
  });
  return hardness;
}

/** A value by the share of rows kept: straight between the points given, and level beyond them. */
export function byBudget(share: number, points: [share: number, value: number][]): number {
  const next = points.findIndex(([at]) => at >= share);
  if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
  const [[from, low], [to, high]] = [points[next - 1], points[next]];
  return low + ((high - low) * (share - from)) / (to - from);
}

/** For each class's ranking, the least default cut-off: without it, wrong labels are picked first. */
export function leastCutoffs(pool: Pool, found: Difficulty, rankings: Int32Array[]): number[] {
  const leads = found.margins?.filter((margin) => margin > 0).sort() ?? [];
  const clear = CLEAR_LEAD * (leads[leads.length >> 1] ?? 0);
  return rankings.map((rows) => (isLabelled(pool) ? doubtedPercent(found, rows, clear) : 0));
}

/** What is left of a ranking without its hardest `percent`. The quota always stays within reach. */
export function belowCutoff(hardestFirst: Int32Array, percent: number, quota: number): Int32Array {
  const { length } = hardestFirst;
  return hardestFirst.subarray(Math.min(Math.floor((percent * length) / 100), length - quota));
}

/** The hard rows that `belowCutoff` set aside from `rankings`, to leave `candidates`. */
export function setAside(
  pool: Pool,
  rankings: Int32Array[],
  candidates: Int32Array[],
  score: ScoreColumn,
): { has(row: number): boolean; reasonOf: ReasonOf; explain(kept: Int32Array): string } {
  const rows = joinRows(
    rankings.map((ranking, at) => ranking.subarray(0, ranking.length - candidates[at].length)),
  );
  const isAside = maskOfRows(rows, pool.size);
  const percent = Math.round((100 * rows.length) / pool.size);
  return {
    has: (row) => isAside[row] === 1,
    reasonOf: (row) =>
      isAside[row]
        ? `set aside as one of the hardest rows${inClassOf(pool, row)} (${scoreOf(score, row)})`
        : undefined,
    explain(kept) {
      if (rows.length === 0) return 'No hard rows were set aside.';
      const spared = kept.reduce((count, row) => count + isAside[row], 0);
      const but =
        spared > 0 ? `, except for ${counted(spared, 'row')} that pins or limits keep` : '';
      return `The hardest ${percent}% were set aside${but}.`;
    },
  };
}
