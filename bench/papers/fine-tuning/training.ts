/** Short fine-tunes of a pretrained language model, by the Python scripts of the suite. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../data.ts';
import { kept } from '../../kept.ts';
import { python } from '../../processes.ts';
import type { Runs, Table } from '../paper.ts';

export const seeds = [0, 1, 2, 3, 4];

/** The rate was the best of 3e-5, 1e-4, 3e-4 and 1e-3 for random rows, judged on other problems. */
export const training = { model: 'EleutherAI/pythia-70m', rate: 1e-4, batchSize: 4, steps: 20 };

export interface Text {
  prompt: string;
  response: string;
  input_ids?: number[];
  token_labels?: number[];
}

/** Without rows to train on, the model is judged as it is. */
export interface FineTune {
  seed: number;
  train: Text[];
  test: Text[];
  /** A folder for the tuned model. */
  save?: string;
}

/** Held-out losses, by seed: on the tokens that hold a digit, and on all. */
export type Losses = Record<'numbers' | 'all', Runs>;

export function pathOf(name: string): string {
  mkdirSync(scratch('fine-tuning'), { recursive: true });
  return join(scratch('fine-tuning'), name);
}

export function writeLines(name: string, records: unknown[]): string {
  writeFileSync(pathOf(name), records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  return pathOf(name);
}

/** Runs a script on the usual training, with `plan` laid over it. */
export function runPlan<Result>(script: string, plan: object): Result {
  return python(script, writeLines(`${script}.json`, [{ ...training, ...plan }]));
}

/** Each arm's losses. Its runs are in the order of the seeds. */
export function fineTuned<Arm extends string>(
  runsOf: (seed: number) => Record<Arm, FineTune>,
  teacher?: string,
): Record<Arm, Losses> {
  const named = seeds.flatMap((seed) => Object.entries<FineTune>(runsOf(seed)));
  const plan = { teacher, runs: named.map(([, run]) => run) };
  const results = kept([training, plan], () =>
    runPlan<Record<keyof Losses, number>[]>('fine_tunes', plan),
  );
  const losses: Record<string, Losses> = {};
  named.forEach(([arm], at) => {
    losses[arm] ??= { numbers: [], all: [] };
    losses[arm].numbers.push(results[at].numbers);
    losses[arm].all.push(results[at].all);
  });
  return losses;
}

export function lossTable(arms: Record<string, Losses>): Table {
  return {
    measure: 'Held-out loss, lower is better',
    columns: ['On numbers', 'On all tokens'],
    rows: Object.entries(arms).map(([name, { numbers, all }]) => [name, numbers, all]),
    decimals: 3,
  };
}
