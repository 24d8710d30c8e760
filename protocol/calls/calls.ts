import { z } from 'zod';
import { emptyLabelReadings, roles, scalings } from '../dataset/dataset.ts';
import type { DeviceKind, DeviceReport, OpenOptions, Preview } from '../dataset/dataset.ts';
import type { ErrorReport } from '../errors.ts';
import type { Finding } from '../experiment/experiment.ts';
import type { RaceTrial, SimulatedRound } from '../experiment/released.ts';
import type { ExperimentKind } from '../experiment/requests.ts';
import type { TrainerUpdate } from '../experiment/trainer.ts';
import type { Layout } from '../methods/results.ts';
import { labelledTasks } from '../dataset/tasks.ts';
import type { Retry } from '../methods/tokens.ts';
import type { Funnel } from '../steps/steps.ts';

export const openOptions = z.strictObject({
  labelsFile: z.string().optional(),
  roles: z.array(z.strictObject({ column: z.string(), role: z.enum(roles) })).optional(),
  testFiles: z.array(z.string()).optional(),
  validationFiles: z.array(z.string()).optional(),
  testLabelsFile: z.string().optional(),
  onlyGivenInputs: z.boolean().optional(),
  encoder: z.string().optional(),
  sheet: z.string().optional(),
  labelled: z.boolean().optional(),
  task: z.enum(labelledTasks).optional(),
  emptyLabels: z.enum(emptyLabelReadings).optional(),
  scaling: z.enum(scalings).optional(),
  encoding: z.string().optional(),
  decimal: z.enum(['.', ',']).optional(),
  header: z.boolean().optional(),
  unnest: z.enum(['verified', 'all']).optional(),
}) satisfies z.ZodType<OpenOptions>;

/** What a call may send before it ends. */
export type Update =
  /** It names the `device` once that has taken over from another. */
  | { type: 'progress'; stage: string; fraction: number; device?: DeviceReport }
  | { type: 'layout'; layout: Layout }
  /** It has the steps that have ended so far. */
  | { type: 'funnel'; funnel: Funnel }
  | { type: 'round'; round: SimulatedRound }
  | { type: 'lap'; lap: RaceTrial }
  /** Null once no request to an endpoint is being tried again. */
  | { type: 'retry'; retry: Retry | null }
  | TrainerUpdate
  | Finding<ExperimentKind>;

/** A call's answer is any number of updates, then one result or one error. */
export type Reply<Result = unknown> =
  Update | { type: 'result'; result: Result } | { type: 'error'; error: ErrorReport };

export interface CallOptions {
  signal?: AbortSignal;
  onUpdate?: (update: Update) => void;
}

export const newDataset = z.strictObject({
  paths: z.array(z.string()).min(1),
  /** These are the open dataset's files, whose edits are to carry over. */
  keepEdits: z.boolean().optional(),
  /** The same, and it is prepared in the background, whatever drafts come and go. */
  successor: z.boolean().optional(),
  /** Its project goes when the server stops, unless it is saved or a window works on it. */
  temporary: z.boolean().optional(),
});

/** A dataset that the server holds, and the options that it is to be opened with. */
export interface DatasetHandle {
  id: string;
  paths: string[];
  options: OpenOptions;
}

/** A draft that more files have joined. Its options are the earlier choices that still apply. */
export interface ExtendedDraft extends DatasetHandle {
  preview: Preview;
}

/** Between the server and a dataset's worker process. */
export type ToWorker =
  | { type: 'start'; paths: string[]; options: EngineOptions }
  | { type: 'call'; id: number; name: string; request: unknown; ofObjects?: boolean }
  | { type: 'cancel'; id: number };
export type FromWorker = { id: number; reply: Reply };

/** Settings that hold for every dataset of one launch. */
export interface EngineOptions {
  device?: 'auto' | DeviceKind;
  /** False: neither read nor write the cache on disk. */
  cache?: boolean;
  /** How many threads compute; all cores when left out. 0 computes on the calling thread. */
  threads?: number;
  /** False: text is not embedded, for a run that `readsEmbeddings` says has no need of it. */
  embedText?: boolean;
}
