import type { Work } from '../../compute/compute.ts';
import { spans } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import type { Examples } from '../../models/classifier.ts';
import {
  addRows,
  countHits,
  emptySums,
  solveRidge,
  type RidgeWeights,
} from '../../models/ridge.ts';
import { windowSums, type Ladder } from './ladder.ts';
import type { Window } from './windows.ts';

const WINDOWS_PER_TASK = 3;
const ROWS_PER_TASK = 5000;

export interface Candidate {
  ladder: Ladder;
  window: Window;
}

const solve = defineTask(
  import.meta.url,
  'solve-windows',
  async (input: { examples: Examples; candidates: Candidate[]; penalty: number }, { device }) => {
    const { examples, candidates, penalty } = input;
    const models: RidgeWeights[] = [];
    for (const { ladder, window } of candidates) {
      models.push(
        solveRidge(examples, await windowSums(device, examples, ladder, window), penalty),
      );
    }
    return models;
  },
);

export const trainOnRows = defineTask(
  import.meta.url,
  'solve-rows',
  async (input: { examples: Examples; rows: Int32Array; penalty: number }, { device }) => {
    const sums = emptySums(input.examples);
    await addRows(device, input.examples, sums, input.rows);
    return solveRidge(input.examples, sums, input.penalty);
  },
);

const judge = defineTask(
  import.meta.url,
  'judge-windows',
  (input: { examples: Examples; models: RidgeWeights[]; rows: Int32Array }, { device }) =>
    countHits(device, input.examples, input.models, input.rows),
);

/** A ridge classifier trained on each window's rows alone. */
export async function trainOnWindows(
  { compute, job }: Work,
  examples: Examples,
  candidates: Candidate[],
  penalty: number,
): Promise<RidgeWeights[]> {
  const each = candidates.length > WINDOWS_PER_TASK ? WINDOWS_PER_TASK : 1;
  const inputs = spans(candidates.length, each).map(({ start, end }) => ({
    examples,
    candidates: candidates.slice(start, end),
    penalty,
  }));
  return (await compute.map(solve, inputs, job)).flat();
}

/** How many of `rows` each model gets right. */
export async function hitsOn(
  { compute, job }: Work,
  examples: Examples,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<number[]> {
  const inputs = spans(rows.length, ROWS_PER_TASK).map(({ start, end }) => ({
    examples,
    models,
    rows: rows.slice(start, end),
  }));
  const parts = await compute.map(judge, inputs, job);
  return models.map((_, model) => parts.reduce((sum, hits) => sum + hits[model], 0));
}
