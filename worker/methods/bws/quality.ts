import type { Work } from '../../compute/compute.ts';
import { spans } from '../../compute/matrix.ts';
import { sumOf } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { qualitiesFrom, sumErrors, type Quality } from '../../models/ridge-errors.ts';
import { countHits, type RidgeWeights } from '../../models/ridge.ts';
import { extracted, type FeatureSpace } from './extractor.ts';
import { solveWindows, type Slide } from './slide.ts';

/** A task starts its sums afresh. That is wasted on wide windows, which overlap. */
const MOST_TASKS = { narrow: 7, wide: 2 };
const WIDE_SHARE = 0.15;
const ROWS_PER_TASK = 5000;

const solve = defineTask(import.meta.url, 'solve-windows', solveWindows);

interface Trial {
  space: FeatureSpace;
  models: RidgeWeights[];
  rows: Int32Array;
}

const judge = defineTask(import.meta.url, 'judge-windows', async (trial: Trial, { device }) => {
  const { examples, rows } = await extracted(device, trial.space, trial.rows);
  return countHits(device, examples, trial.models, rows);
});

const judgeErrors = defineTask(import.meta.url, 'sum-errors', async (trial: Trial, { device }) => {
  const { examples, rows } = await extracted(device, trial.space, trial.rows);
  return sumErrors(device, examples, trial.models, rows);
});

/** A ridge model trained on each window's rows alone. */
export async function trainOnWindows(
  { compute, job }: Work,
  slide: Slide,
): Promise<RidgeWeights[]> {
  const { space, windows } = slide;
  const isWide = sumOf(windows[0].quotas) > WIDE_SHARE * space.examples.features.rows;
  const each = Math.ceil(windows.length / MOST_TASKS[isWide ? 'wide' : 'narrow']);
  const inputs = spans(windows.length, each).map(({ start, end }) => ({
    ...slide,
    windows: windows.slice(start, end),
  }));
  return (await compute.map(solve, inputs, job)).flat();
}

/** Each model's accuracy on `rows` or, where a label is not one class, its R² or micro F1. */
export async function qualitiesOn(
  { compute, job }: Work,
  space: FeatureSpace,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<Quality[]> {
  const inputs = spans(rows.length, ROWS_PER_TASK).map(({ start, end }) => ({
    space,
    models,
    rows: rows.slice(start, end),
  }));
  const { wanted } = space.examples;
  if (wanted) return qualitiesFrom(wanted, rows, await compute.map(judgeErrors, inputs, job));
  const parts = await compute.map(judge, inputs, job);
  return models.map((_, model) => {
    const value = parts.reduce((sum, hits) => sum + hits[model], 0) / rows.length;
    return { value, error: Math.sqrt((value * (1 - value)) / rows.length) };
  });
}
