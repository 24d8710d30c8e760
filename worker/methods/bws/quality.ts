import type { Work } from '../../compute/compute.ts';
import { spans } from '../../compute/matrix.ts';
import { sumOf } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { countHits, type RidgeWeights } from '../../models/ridge.ts';
import { extracted, type FeatureSpace } from './extractor.ts';
import { solveWindows, type Slide } from './slide.ts';

/** A task starts its sums afresh. That is wasted on wide windows, which overlap. */
const MOST_TASKS = { narrow: 7, wide: 2 };
const WIDE_SHARE = 0.15;
const ROWS_PER_TASK = 5000;

const solve = defineTask(import.meta.url, 'solve-windows', solveWindows);

const judge = defineTask(
  import.meta.url,
  'judge-windows',
  async (input: { space: FeatureSpace; models: RidgeWeights[]; rows: Int32Array }, { device }) => {
    const { examples, rows } = await extracted(device, input.space, input.rows);
    return countHits(device, examples, input.models, rows);
  },
);

/** A ridge classifier trained on each window's rows alone. */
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

/** How many of `rows` each model gets right. */
export async function hitsOn(
  { compute, job }: Work,
  space: FeatureSpace,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<number[]> {
  const inputs = spans(rows.length, ROWS_PER_TASK).map(({ start, end }) => ({
    space,
    models,
    rows: rows.slice(start, end),
  }));
  const parts = await compute.map(judge, inputs, job);
  return models.map((_, model) => parts.reduce((sum, hits) => sum + hits[model], 0));
}
