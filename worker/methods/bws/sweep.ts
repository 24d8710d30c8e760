import type { Work } from '../../compute/compute.ts';
import { sumOf } from '../../compute/order.ts';
import type { RidgeWeights } from '../../models/ridge.ts';
import { hitsOn, trainOnWindows } from './quality.ts';
import { spaceFor, windowOf, type Judges, type Ranked } from './ranked.ts';
import { lastStart, sweepStarts } from './windows.ts';

/** In a large pool, so many of a window's rows stand for it: whichever of the two is more. */
const MOST_TRAINING_ROWS = { inAll: 20_000, aClass: 40 };
/** Random subsets of more rows differ so little that one is enough. */
const MOST_ROWS_DRAWN_THRICE = 5000;
const FINALISTS = 3;

export interface SweepSettings {
  budget: number;
  /** Percent between starts. */
  step: number;
  penalty: number;
  noisy: boolean;
  extractor: boolean;
}

export interface Curve {
  curve: { start: number; quality: number }[];
  randomQuality: number;
}

export interface Sweep extends Curve {
  bestStart: number;
  judgedRows: number;
}

export function judgesOf(ranked: Ranked, { noisy }: SweepSettings): Judges {
  return noisy ? ranked.easierHalf : ranked.everyRow;
}

/** The most rows of a window that its classifier is trained on. */
export function mostTrainingRows({ examples: { classCount }, isLarge }: Ranked): number {
  const { inAll, aClass } = MOST_TRAINING_ROWS;
  return isLarge ? Math.max(inAll, aClass * classCount) : Infinity;
}

/** A ridge classifier for the window at each of the starts. */
export async function trainAt(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  starts: number[],
): Promise<RidgeWeights[]> {
  const { budget, penalty } = settings;
  return trainOnWindows(work, {
    space: await spaceFor(work, ranked, settings),
    rankings: ranked.rankings,
    windows: starts.map((start) => windowOf(ranked, budget, start)),
    share: Math.min(1, mostTrainingRows(ranked) / budget),
    penalty,
  });
}

/** The share of the sample that each model gets right. */
async function qualitiesOf(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  models: RidgeWeights[],
): Promise<number[]> {
  const [space, { sample }] = [await spaceFor(work, ranked, settings), judgesOf(ranked, settings)];
  return (await hitsOn(work, space, models, sample)).map((hits) => hits / sample.length);
}

export async function qualityAt(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  start: number,
): Promise<number> {
  const models = await trainAt(work, ranked, settings, [start]);
  return (await qualitiesOf(work, ranked, settings, models))[0];
}

/** For rows that are no window. */
export async function qualityOfRows(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  rows: Int32Array,
): Promise<number> {
  const models = await trainOnWindows(work, {
    space: await spaceFor(work, ranked, settings),
    rankings: [rows],
    windows: [{ offsets: [0], quotas: [rows.length] }],
    share: Math.min(1, mostTrainingRows(ranked) / rows.length),
    penalty: settings.penalty,
  });
  return (await qualitiesOf(work, ranked, settings, models))[0];
}

async function tryWindows(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
): Promise<Curve & { models: RidgeWeights[] }> {
  const last = lastStart(settings.budget, ranked.examples.features.rows);
  const starts = sweepStarts(settings.step, last);
  const byChance = { ...ranked, rankings: ranked.shuffled, sharedRanks: undefined };
  const draws = settings.budget > MOST_ROWS_DRAWN_THRICE ? [0] : [0, last / 2, last];
  const [models, chanceModels] = await Promise.all([
    trainAt(work, ranked, settings, starts),
    trainAt(work, byChance, settings, draws),
  ]);
  const qualities = await qualitiesOf(work, ranked, settings, [...models, ...chanceModels]);
  return {
    models,
    curve: starts.map((start, at) => ({ start, quality: qualities[at] })),
    randomQuality: sumOf(qualities.slice(starts.length)) / draws.length,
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
  ranked: Ranked,
  settings: SweepSettings,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<number> {
  const hits = await hitsOn(work, await spaceFor(work, ranked, settings), models, rows);
  return hits.indexOf(Math.max(...hits));
}

/** Trains a ridge classifier on each window, and finds the one that gets most rows right. */
export async function sweep(work: Work, ranked: Ranked, settings: SweepSettings): Promise<Sweep> {
  const { all, sample } = judgesOf(ranked, settings);
  const { models, curve, randomQuality } = await tryWindows(work, ranked, settings);
  // The curve can be flatter than the sample's noise, so all rows decide among the best few.
  const finalists = leaders(curve);
  const theirs = finalists.map((at) => models[at]);
  const best = finalists[await bestOf(work, ranked, settings, theirs, all)];
  return { curve, bestStart: curve[best].start, randomQuality, judgedRows: sample.length };
}
