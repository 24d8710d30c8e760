/** A function as the trainer of a comparison, for the library. */
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Task } from '../protocol/dataset/tasks.ts';
import { reportOf } from '../protocol/errors.ts';
import type { TrainerOptions, TrialAnswer } from '../protocol/experiment/trainer.ts';

/** Class numbers, or a regression's values. A set is a run of counts, one for each of `classes`. */
type TrialLabels = Int32Array | Float64Array;

/** The subset to train on. `weights` and `labels` are in step with `rows`. */
export interface TrainerTrial {
  task: Task;
  method: string;
  budget: string;
  seed: number;
  rows: Int32Array;
  weights: Float32Array;
  labels?: TrialLabels;
  classes: string[] | null;
  testRows?: Int32Array;
  testLabels?: TrialLabels;
  validationRows?: Int32Array;
  validationLabels?: TrialLabels;
  /** Whether `testRows` are training rows that Winnow has set aside. */
  heldOut: boolean;
  /** For detection: the trial's pictures in the source's layout, and any that Winnow holds out. */
  dataset?: string;
  testDataset?: string;
  /** It has the files that a command is given, token masks among them. */
  folder: string;
  /** Aborts when the comparison is cancelled. */
  signal: AbortSignal;
}

type Reported = number | Record<string, number>;
export type TrainFunction = (trial: TrainerTrial) => Reported | Promise<Reported>;

/** Results are cached under `name`, so change it when the function changes. Without one, none is. */
export type FunctionTrainer =
  TrainFunction | ({ train: TrainFunction; name?: string } & TrainerOptions);

async function numbersIn(path: string): Promise<number[]> {
  return (await readFile(path, 'utf8')).split(/\s/).slice(0, -1).map(Number);
}

async function readTrial(path: string, signal: AbortSignal): Promise<TrainerTrial> {
  const { task, method, budget, seed, classes, held_out, files } = JSON.parse(
    await readFile(path, 'utf8'),
  );
  const integers = async (file?: string): Promise<Int32Array | undefined> =>
    file === undefined ? undefined : Int32Array.from(await numbersIn(file));
  const labelsIn = async (file?: string): Promise<TrialLabels | undefined> =>
    file && task === 'regression' ? Float64Array.from(await numbersIn(file)) : integers(file);
  return {
    task,
    method,
    budget,
    seed,
    rows: Int32Array.from(await numbersIn(files.rows)),
    weights: Float32Array.from(await numbersIn(files.weights)),
    labels: await labelsIn(files.labels),
    classes,
    testRows: await integers(files.test_rows),
    testLabels: await labelsIn(files.test_labels),
    validationRows: await integers(files.validation_rows),
    validationLabels: await labelsIn(files.validation_labels),
    heldOut: held_out,
    dataset: files.dataset,
    testDataset: files.test_dataset,
    folder: dirname(path),
    signal,
  };
}

/** Runs the function on the trial at `path`. What it throws is that trial's failure. */
export async function answerOf(
  train: TrainFunction,
  path: string,
  signal: AbortSignal,
): Promise<Omit<TrialAnswer, 'ticket'>> {
  try {
    const reported = await train(await readTrial(path, signal));
    if (typeof reported === 'number') return { metrics: { score: reported } };
    return typeof reported === 'object' && reported ? { metrics: reported } : {};
  } catch (error) {
    return {
      error: reportOf(error).message,
      log: error instanceof Error ? error.stack : undefined,
    };
  }
}
