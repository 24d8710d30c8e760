import type { Work } from '../../compute/compute.ts';
import { sumOf } from '../../compute/order.ts';
import { outputsOf } from '../../models/classifier.ts';
import type { Quality } from '../../models/ridge-errors.ts';
import type { RidgeWeights } from '../../models/ridge.ts';
import { qualitiesOn, trainOnWindows } from './quality.ts';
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
  /** Two standard errors of that, from the rows that it is measured on. */
  noise: number;
}

export interface Sweep extends Curve {
  bestStart: number;
  judgedRows: number;
}

export function judgesOf(ranked: Ranked, { noisy }: SweepSettings): Judges {
  return noisy ? ranked.easierHalf : ranked.everyRow;
}

/** The most rows of a window that its classifier is trained on. */
export function mostTrainingRows({ examples, isLarge }: Ranked): number {
  const { inAll, aClass } = MOST_TRAINING_ROWS;
  return isLarge ? Math.max(inAll, aClass * outputsOf(examples)) : Infinity;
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

/** How well each model does on the sample. */
async function qualitiesOf(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  models: RidgeWeights[],
): Promise<Quality[]> {
  const [space, { sample }] = [await spaceFor(work, ranked, settings), judgesOf(ranked, settings)];
  return qualitiesOn(work, space, models, sample);
}

export async function qualityAt(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  start: number,
): Promise<number> {
  const models = await trainAt(work, ranked, settings, [start]);
  return (await qualitiesOf(work, ranked, settings, models))[0].value;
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
  return (await qualitiesOf(work, ranked, settings, models))[0].value;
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
  const ofChance = (part: keyof Quality): number =>
    sumOf(qualities.slice(starts.length).map((quality) => quality[part])) / draws.length;
  return {
    models,
    curve: starts.map((start, at) => ({ start, quality: qualities[at].value })),
    randomQuality: ofChance('value'),
    noise: 2 * ofChance('error'),
  };
}

/** How well each window's model does on the sample, and how well those of random rows do. */
export async function curveOf(work: Work, ranked: Ranked, settings: SweepSettings): Promise<Curve> {
  const { curve, randomQuality, noise } = await tryWindows(work, ranked, settings);
  return { curve, randomQuality, noise };
}

/** The positions of the best few points, in the curve's order. */
export function leaders(curve: Curve['curve']): number[] {
  const bestFirst = [...curve.keys()].sort((a, b) => curve[b].quality - curve[a].quality);
  return bestFirst.slice(0, FINALISTS).sort((a, b) => a - b);
}

/** The position of the model that does best on `rows`. Ties go to the earlier, harder one. */
export async function bestOf(
  work: Work,
  ranked: Ranked,
  settings: SweepSettings,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<number> {
  const space = await spaceFor(work, ranked, settings);
  const values = (await qualitiesOn(work, space, models, rows)).map(({ value }) => value);
  return values.indexOf(Math.max(...values));
}

/** Trains a ridge model on each window, and finds the one that does best on all rows. */
export async function sweep(work: Work, ranked: Ranked, settings: SweepSettings): Promise<Sweep> {
  const { all, sample } = judgesOf(ranked, settings);
  const { models, curve, ...chance } = await tryWindows(work, ranked, settings);
  // The curve can be flatter than the sample's noise, so all rows decide among the best few.
  const finalists = leaders(curve);
  const theirs = finalists.map((at) => models[at]);
  const best = finalists[await bestOf(work, ranked, settings, theirs, all)];
  return { curve, bestStart: curve[best].start, ...chance, judgedRows: sample.length };
}
