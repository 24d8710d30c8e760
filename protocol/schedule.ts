import type { Budget } from './budget.ts';
import type { Diagnostic } from './diagnostics.ts';
import type { ParameterValues } from './parameters.ts';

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
  explanation?: string;
  diagnostics: Diagnostic[];
  warnings: string[];
}

/** What every schedule is measured beside, with `rs2`. */
export const FULL_TRAINING = 'all';
export const FIXED_RANDOM = 'random';

export interface RaceRequest extends Omit<ScheduleRequest, 'method' | 'parameters'> {
  methods: string[];
  parameters?: Record<string, ParameterValues>;
  seeds: number;
}

/** One training run, on rows that exclude those it is judged on. */
export interface RaceTrial {
  method: string;
  title: string;
  seed: number;
  /** Seconds include choosing the rows, and exclude judging. */
  points: { steps: number; seconds: number; value: number }[];
  selectionSeconds: number;
  /** How many different rows it trained on. */
  distinctRows: number;
}

export interface Race {
  /** Accuracy is in percent. Perplexity is for a language model, and lower is better. */
  measure: 'accuracy' | 'perplexity';
  laps: RaceTrial[];
  /** What was trained, and what it was judged on, as a sentence. */
  basis: string;
}

export const scheduleFormats = ['jsonl', 'npz'] as const;
export type ScheduleFormat = (typeof scheduleFormats)[number];
