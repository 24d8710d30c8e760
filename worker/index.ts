/// <reference types="node" preserve="true" />
export { InputError, UsageError, WinnowError } from '../protocol/errors.ts';
export { Job } from './compute/job.ts';
export { openDataset } from './engine.ts';
export { listMethods } from './methods/registry.ts';

export type { Audit, AuditRequest, Copies, CopiesRequest } from '../protocol/audit.ts';
export type { Budget } from '../protocol/budget.ts';
export type { EngineOptions } from '../protocol/calls.ts';
export type { Comparison, ComparisonRequest, Finding, Trial } from '../protocol/comparison.ts';
export type { DatasetSummary, OpenOptions, Revision } from '../protocol/dataset.ts';
export type { Neighbour, RowDetail } from '../protocol/dataset.ts';
export type { Edit, Step } from '../protocol/edits.ts';
export type { PseudoLabelRequest, PseudoLabels } from '../protocol/labelling.ts';
export type { Queue, QueueRequest } from '../protocol/labelling.ts';
export type { SimulatedRound, Simulation, SimulationRequest } from '../protocol/labelling.ts';
export type { LabelAudit, Predictability } from '../protocol/label-audit.ts';
export type { MethodInfo } from '../protocol/method.ts';
export type { Fit, Layout, Recipe, Run, Selection } from '../protocol/results.ts';
export type { RowTokens } from '../protocol/tokens.ts';
export type { ProgressListener } from './compute/job.ts';
export type { Curation } from './curation.ts';
export type { ExportChoice } from './export/exportable.ts';
