/** Scikit-learn as the judge of subsets of a regression or multi-label set. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { positions } from '../worker/compute/order.ts';
import { Random } from '../worker/compute/random.ts';
import { scratch } from './data.ts';
import { kept } from './kept.ts';
import { python } from './processes.ts';
import type { TaskSet } from './task-sets.ts';

export type Scores = Record<string, number>;

const JUDGE = readFileSync(new URL('python/task_judges.py', import.meta.url), 'utf8');

/** The test scores after training on each of `subsets`, under the labels of this `kind`. */
export function judged({ name, folder }: TaskSet, kind: string, subsets: number[][]): Scores[] {
  const labels = readFileSync(join(folder, `y-${kind}.npy`)).toString('base64');
  return kept([JUDGE, name, labels, subsets], () => {
    const path = scratch(`task-subsets-${process.pid}.json`);
    writeFileSync(path, JSON.stringify(subsets));
    const scores = python<Scores[]>('task_judges', folder, kind, path);
    rmSync(path);
    return scores;
  });
}

/** A plain uniform draw, with no strata. */
export function uniformRows(rowCount: number, count: number, seed: number): number[] {
  return [...new Random(seed).sample(positions(rowCount), count)];
}
