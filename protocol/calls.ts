import { z } from 'zod';
import { auditFormats, thresholdSchema, type Audit, type Copies } from './audit.ts';
import { budget, parameterValues, path, rowList, run, seed, type Written } from './call-parts.ts';
import { parametersByMethod } from './call-parts.ts';
import { compressionRequests, type CompressionResults } from './compression-calls.ts';
import { languageRequests, type LanguageResults } from './language-calls.ts';
import { scheduleRequests, type ScheduleResults } from './schedule-calls.ts';
import type { RaceTrial } from './schedule.ts';
import { comparisonRequests } from './comparison-calls.ts';
import type { Finding } from './comparison.ts';
import { roles, scalings } from './dataset.ts';
import type { DatasetSummary, Neighbour, OpenOptions, Preview, RowDetail } from './dataset.ts';
import type { DeviceKind, DeviceReport, Revision } from './dataset.ts';
import { labelFormats, stepSchema, type Edit } from './edits.ts';
import type { Prepared } from './encoders.ts';
import type { ErrorReport } from './errors.ts';
import { exportContents, exportFormats, exportSides } from './exports.ts';
import { filterSchema, type FilterableColumn } from './filters.ts';
import { queueFormats } from './labelling.ts';
import type { LearningCurve, PseudoLabels, Queue, QueueRequest } from './labelling.ts';
import type { SimulatedRound, Simulation, SimulationRequest } from './labelling.ts';
import type { Fit, Layout, Selection } from './results.ts';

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
  scaling: z.enum(scalings).optional(),
  encoding: z.string().optional(),
  decimal: z.enum(['.', ',']).optional(),
  header: z.boolean().optional(),
  unnest: z.enum(['verified', 'all']).optional(),
}) satisfies z.ZodType<OpenOptions>;

const pseudoLabelling = z.strictObject({ parameters: parameterValues.optional(), seed });

/** The request of each call that a dataset's worker answers. */
export const requests = {
  ...comparisonRequests,
  ...scheduleRequests,
  ...languageRequests,
  ...compressionRequests,
  preview: openOptions,
  /** Does the slow part of `open`, which is then quick with the encoder that this gives. */
  prepare: z.strictObject({ options: openOptions, download: z.boolean() }),
  open: openOptions,
  summary: z.strictObject({}),
  edit: z.strictObject({ step: stepSchema }),
  fit: run,
  select: run,
  layout: z.strictObject({ seed }),
  rows: z.strictObject({
    rows: z.array(z.int().nonnegative()).max(1000),
    full: z.boolean().optional(),
  }),
  neighbours: z.strictObject({ row: z.int().nonnegative() }),
  downloadEncoder: z.strictObject({ id: z.string() }),
  export: z.strictObject({
    run,
    side: z.enum(exportSides),
    content: z.enum(exportContents),
    format: z.enum(exportFormats),
    path,
  }),
  columns: z.strictObject({}),
  filter: filterSchema,
  audit: z.strictObject({
    seed,
    probabilities: z.string().optional(),
    threshold: thresholdSchema.optional(),
  }),
  /** The duplicates and leaks at another threshold. They replace those of the latest audit. */
  copies: z.strictObject({ seed, threshold: thresholdSchema }),
  /** Of the latest audit. */
  exportAudit: z.strictObject({ format: z.enum(auditFormats), path }),
  /** Changes nothing: it gives the edit that the file stands for. */
  readAnswers: z.strictObject({ path: z.string() }),
  exportLabels: z.strictObject({
    format: z.enum(labelFormats),
    pseudo: pseudoLabelling.optional(),
    path,
  }),
  queue: z.strictObject({
    method: z.string(),
    budget,
    parameters: parameterValues.optional(),
    seed,
    skipped: rowList.optional(),
  }) satisfies z.ZodType<QueueRequest>,
  exportQueue: z.strictObject({ rows: rowList, format: z.enum(queueFormats), path }),
  labelStudioConfig: z.strictObject({}),
  learningCurve: z.strictObject({ seed }),
  pseudoLabels: pseudoLabelling,
  simulate: z.strictObject({
    methods: z.array(z.string()),
    parameters: parametersByMethod.optional(),
    batch: z.int().positive(),
    rounds: z.int().min(1).max(1000),
    seeds: z.int().min(1).max(100),
    seed,
  }) satisfies z.ZodType<SimulationRequest>,
};

/** The calls that write a file at `path`. */
export const writingCalls = [
  'export',
  'report',
  'exportAudit',
  'exportLabels',
  'exportQueue',
  'exportSchedule',
  'exportModel',
] as const;
export type WritingCall = (typeof writingCalls)[number];

export interface Results
  extends Record<WritingCall, Written>, ScheduleResults, LanguageResults, CompressionResults {
  preview: Preview;
  prepare: Prepared;
  open: DatasetSummary;
  summary: DatasetSummary;
  edit: Revision;
  fit: Fit;
  select: Selection;
  layout: Layout;
  rows: RowDetail[];
  neighbours: Neighbour[];
  downloadEncoder: null;
  /** Its findings come as updates. */
  compare: null;
  columns: FilterableColumn[];
  /** 1 for each row that passes. */
  filter: Uint8Array;
  audit: Audit;
  copies: Copies;
  readAnswers: { edit: Edit; warnings: string[] };
  queue: Queue;
  labelStudioConfig: string;
  learningCurve: LearningCurve;
  pseudoLabels: PseudoLabels;
  /** Its rounds also come as updates. */
  simulate: Simulation;
}

export type CallName = keyof typeof requests;
export type RequestOf<Name extends CallName> = z.infer<(typeof requests)[Name]>;

/** What a call may send before it ends. */
export type Update =
  /** It names the `device` once that has taken over from another. */
  | { type: 'progress'; stage: string; fraction: number; device?: DeviceReport }
  | { type: 'layout'; layout: Layout }
  | { type: 'round'; round: SimulatedRound }
  | { type: 'lap'; lap: RaceTrial }
  | Finding;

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
});

/** A dataset that the server holds, and the options that it is to be opened with. */
export interface DatasetHandle {
  id: string;
  paths: string[];
  options: OpenOptions;
}

/** Between the server and a dataset's worker process. */
export type ToWorker =
  | { type: 'start'; paths: string[]; options: EngineOptions }
  | { type: 'call'; id: number; name: CallName; request: unknown }
  | { type: 'cancel'; id: number };
export type FromWorker = { id: number; reply: Reply };

/** Settings that hold for every dataset of one launch. */
export interface EngineOptions {
  device?: 'auto' | DeviceKind;
  /** False: neither read nor write the cache on disk. */
  cache?: boolean;
  /** How many threads compute; all cores when left out. 0 computes on the calling thread. */
  threads?: number;
}
