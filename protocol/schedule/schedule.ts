import type { Budget } from '../methods/budget.ts';
import type { Diagnostic } from '../methods/diagnostics.ts';
import type { OfferedMethod } from '../methods/method.ts';
import type { ParameterValues } from '../methods/parameters.ts';

export interface ScheduleRequest {
  method: string;
  /** The rows of one epoch. Its share of all rows is also the share of full training's work. */
  budget: Budget;
  epochs?: number;
  batchSize?: number;
  parameters?: ParameterValues;
  seed?: number;
}

export const DEFAULT_EPOCHS = 30;
export const MOST_EPOCHS = 10_000;
export const DEFAULT_BATCH_SIZE = 128;
export const LARGEST_BATCH = 8192;

/** Rows to train on, in order and in batches, each row once. */
export interface Round {
  /** The number of gradient steps before it. */
  firstStep: number;
  /** Source rows. */
  rows: Int32Array;
  /** In step with `rows`. A batch's loss is the mean of weight × loss. */
  weights?: Float32Array;
}

export interface Schedule {
  method: string;
  /** What a round is to this method, such as "epoch", "step" or "update". */
  unit: string;
  batchSize: number;
  rounds: Round[];
  /** For each step, the learning rate as a share of the first. */
  learningRates: Float32Array;
  /** By source row: how often it is trained on; NaN for a row that cannot be. */
  visits: Float32Array;
  /** For a method that follows a model in training: whose model that was. */
  signalSource?: string;
  explanation?: string;
  diagnostics: Diagnostic[];
  warnings: string[];
}

export const scheduleFormats = ['jsonl', 'npz'] as const;
export type ScheduleFormat = (typeof scheduleFormats)[number];

/** The baseline of a race that trains on one random subset throughout. */
export const FIXED_RANDOM = 'random';

/** Such as "a 2-bit student". */
export function studentName(bits: number): string {
  return `${bits === 8 ? 'an' : 'a'} ${bits}-bit student`;
}

/**
 * A race trains one kind of model, so labels leave out the methods for language models alone. A
 * method that distils changes how all are trained, and so runs only when it is asked for.
 */
export function defaultEntrants(offered: OfferedMethod[]): string[] {
  const served = offered.filter(({ unavailable }) => unavailable === null);
  const isLabelled = served.some(({ needs }) => needs.includes('labels'));
  return served
    .filter(({ needs, distils }) => !distils && (!isLabelled || !needs.includes('text')))
    .map(({ id }) => id);
}
