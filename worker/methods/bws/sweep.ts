import type { Work } from '../../compute/compute.ts';
import { groupRows, joinRows, positions } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import type { Examples } from '../../models/classifier.ts';
import { apportion, sizesOf, takeProportionally } from '../quotas.ts';
import { buildLadder, type Ladder } from './ladder.ts';
import { hitsOn, trainOnWindows } from './quality.ts';
import { lastStart, sweepStarts, windowAt, type Window } from './windows.ts';

const MOST_JUDGED_ROWS = 20_000;
const FINALISTS = 3;

/** The rows on which windows are measured: a sample for the curve, all for the final choice. */
interface Judges {
  all: Int32Array;
  sample: Int32Array;
}

export interface Ranked {
  examples: Examples;
  byDifficulty: Ladder;
  /** The same classes in shuffled order, whose windows are random subsets. */
  byChance: Ladder;
  everyRow: Judges;
  easierHalf: Judges;
}

export interface SweepSettings {
  budget: number;
  /** Percent between starts. */
  step: number;
  penalty: number;
  noisy: boolean;
}

export interface Sweep {
  curve: { start: number; quality: number }[];
  bestStart: number;
  randomQuality: number;
  judgedRows: number;
}

/** Everything that sweeps need and that does not depend on the budget. */
export async function prepareSweeps(
  work: Work,
  examples: Examples,
  hardestFirst: Int32Array,
  random: Random,
): Promise<Ranked> {
  const byClass = (rows: Int32Array): Int32Array[] =>
    groupRows(rows, examples.labels, examples.classCount);
  const judges = (rows: Int32Array): Judges => {
    const shuffled = byClass(random.shuffle(rows.slice()));
    const sample = takeProportionally(shuffled, Math.min(MOST_JUDGED_ROWS, rows.length));
    return { all: rows.toSorted(), sample: sample.sort() };
  };
  const rankings = byClass(hardestFirst);
  const shuffled = byClass(random.shuffle(positions(hardestFirst.length)));
  return {
    examples,
    byDifficulty: await buildLadder(work, examples, rankings),
    byChance: await buildLadder(work, examples, shuffled),
    everyRow: judges(hardestFirst),
    easierHalf: judges(joinRows(rankings.map((rows) => rows.subarray(rows.length >> 1)))),
  };
}

/** The window of `budget` rows that begins `start` percent down every class's ranking. */
export function windowOf(
  { examples, byDifficulty }: Ranked,
  budget: number,
  start: number,
): Window {
  const sizes = sizesOf(byDifficulty.rankings);
  return windowAt(
    start,
    lastStart(budget, examples.features.rows),
    sizes,
    apportion(budget, sizes),
  );
}

export async function qualityAt(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  start: number,
): Promise<number> {
  const { examples, byDifficulty: ladder } = ranked;
  const { sample } = settings.noisy ? ranked.easierHalf : ranked.everyRow;
  const window = windowOf(ranked, settings.budget, start);
  const models = await trainOnWindows(work, examples, [{ ladder, window }], settings.penalty);
  return (await hitsOn(work, examples, models, sample))[0] / sample.length;
}

/** Trains a ridge classifier on each window, and finds the one that gets most rows right. */
export async function sweep(work: Work, ranked: Ranked, settings: SweepSettings): Promise<Sweep> {
  const { examples, byDifficulty, byChance } = ranked;
  const { budget, step, penalty, noisy } = settings;
  const { all, sample } = noisy ? ranked.easierHalf : ranked.everyRow;
  const last = lastStart(budget, examples.features.rows);
  const starts = sweepStarts(step, last);
  const candidates = [
    ...starts.map((start) => ({ ladder: byDifficulty, window: windowOf(ranked, budget, start) })),
    ...[0, last / 2, last].map((start) => ({
      ladder: byChance,
      window: windowOf(ranked, budget, start),
    })),
  ];
  const models = await trainOnWindows(work, examples, candidates, penalty);
  const hits = await hitsOn(work, examples, models, sample);

  // The curve can be flatter than the sample's noise, so all rows decide among the best few.
  // Ties go to the earlier, harder window.
  const finalists = [...starts.keys()].sort((a, b) => hits[b] - hits[a]).slice(0, FINALISTS);
  finalists.sort((a, b) => a - b);
  const finalHits =
    all.length > sample.length
      ? await hitsOn(
          work,
          examples,
          finalists.map((at) => models[at]),
          all,
        )
      : finalists.map((at) => hits[at]);
  const best = finalists[finalHits.indexOf(Math.max(...finalHits))];

  const byChanceHits = hits.slice(starts.length);
  return {
    curve: starts.map((start, at) => ({ start, quality: hits[at] / sample.length })),
    bestStart: starts[best],
    randomQuality:
      byChanceHits.reduce((sum, each) => sum + each) / byChanceHits.length / sample.length,
    judgedRows: sample.length,
  };
}
