import type { Work } from '../../compute/compute.ts';
import { groupRows, joinRows, positions, sumOf } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import type { Examples } from '../../models/classifier.ts';
import type { RidgeWeights } from '../../models/ridge.ts';
import { apportion, sizesOf, takeProportionally } from '../quotas.ts';
import { buildLadder, type Ladder } from './ladder.ts';
import { hitsOn, trainOnRows, trainOnWindows } from './quality.ts';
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

export interface Curve {
  curve: { start: number; quality: number }[];
  randomQuality: number;
}

export interface Sweep extends Curve {
  bestStart: number;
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

/** A ridge classifier for the window at each of the starts. */
export function trainAt(
  work: Work,
  ranked: Ranked,
  { budget, penalty }: SweepSettings,
  starts: number[],
  ladder = ranked.byDifficulty,
): Promise<RidgeWeights[]> {
  const candidates = starts.map((start) => ({ ladder, window: windowOf(ranked, budget, start) }));
  return trainOnWindows(work, ranked.examples, candidates, penalty);
}

async function qualityOf(
  work: Work,
  ranked: Ranked,
  { noisy }: SweepSettings,
  model: RidgeWeights,
): Promise<number> {
  const { sample } = noisy ? ranked.easierHalf : ranked.everyRow;
  return (await hitsOn(work, ranked.examples, [model], sample))[0] / sample.length;
}

export async function qualityAt(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  start: number,
): Promise<number> {
  const [model] = await trainAt(work, ranked, settings, [start]);
  return qualityOf(work, ranked, settings, model);
}

/** For rows that are no window. */
export async function qualityOfRows(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  rows: Int32Array,
): Promise<number> {
  const training = { examples: ranked.examples, rows, penalty: settings.penalty };
  return qualityOf(work, ranked, settings, await work.compute.run(trainOnRows, training, work.job));
}

async function tryWindows(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
): Promise<Curve & { models: RidgeWeights[] }> {
  const { examples, byChance } = ranked;
  const { sample } = settings.noisy ? ranked.easierHalf : ranked.everyRow;
  const last = lastStart(settings.budget, examples.features.rows);
  const starts = sweepStarts(settings.step, last);
  const [models, chanceModels] = await Promise.all([
    trainAt(work, ranked, settings, starts),
    trainAt(work, ranked, settings, [0, last / 2, last], byChance),
  ]);
  const hits = await hitsOn(work, examples, [...models, ...chanceModels], sample);
  return {
    models,
    curve: starts.map((start, at) => ({ start, quality: hits[at] / sample.length })),
    randomQuality: sumOf(hits.slice(starts.length)) / chanceModels.length / sample.length,
  };
}

/** How much of the sample each window's classifier gets right, and how much random rows' do. */
export async function curveOf(work: Work, ranked: Ranked, settings: SweepSettings): Promise<Curve> {
  const { curve, randomQuality } = await tryWindows(work, ranked, settings);
  return { curve, randomQuality };
}

/** The positions of the best few points, in the curve's order. */
export function leaders(curve: Curve['curve']): number[] {
  const bestFirst = [...curve.keys()].sort((a, b) => curve[b].quality - curve[a].quality);
  return bestFirst.slice(0, FINALISTS).sort((a, b) => a - b);
}

/** The position of the model that gets most of `rows` right. Ties go to the earlier, harder one. */
export async function bestOf(
  work: Work,
  { examples }: Ranked,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<number> {
  const hits = await hitsOn(work, examples, models, rows);
  return hits.indexOf(Math.max(...hits));
}

/** Trains a ridge classifier on each window, and finds the one that gets most rows right. */
export async function sweep(work: Work, ranked: Ranked, settings: SweepSettings): Promise<Sweep> {
  const { all, sample } = settings.noisy ? ranked.easierHalf : ranked.everyRow;
  const { models, curve, randomQuality } = await tryWindows(work, ranked, settings);
  // The curve can be flatter than the sample's noise, so all rows decide among the best few.
  const finalists = leaders(curve);
  const theirs = finalists.map((at) => models[at]);
  const best = finalists[await bestOf(work, ranked, theirs, all)];
  return { curve, bestStart: curve[best].start, randomQuality, judgedRows: sample.length };
}
