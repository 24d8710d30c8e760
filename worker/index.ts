/// <reference types="node" preserve="true" />
export { InputError, UsageError, WinnowError } from '../protocol/errors.ts';
export { Job } from './compute/job.ts';
export { openDataset, readDataset } from './curation.ts';
export { findMethod, listMethods } from './methods/registry.ts';
export { checkRequest } from './operations/table.ts';
export { loadRecipe, repeatRecipe } from './recipe/repeat.ts';

export { requireDevice } from './compute/compute.ts';
export { formatBytes } from './compute/gigabytes.ts';
export { version } from './compute/installation.ts';
export { examineMachine } from './compute/machine.ts';
export { explainShortage } from './compute/memory.ts';
export { protectSources } from './export/files/protect-sources.ts';
export { writeFailure } from './export/files/write-file.ts';
export { downloadEncoder, encoderFolder } from './features/encoders/install.ts';
export { isOtherHubModel, maySettleTo } from './features/encoders/names.ts';
export { listEncoders } from './features/encoders/offers.ts';

export type { Audit, AuditRequest, Copies, CopiesRequest } from '../protocol/audit/audit.ts';
export type { Budget } from '../protocol/methods/budget.ts';
export type { EngineOptions } from '../protocol/calls/calls.ts';
export type { DatasetSummary, OpenOptions, Revision } from '../protocol/dataset/dataset.ts';
export type { Neighbour, RowDetail } from '../protocol/dataset/dataset.ts';
export type { Edit, Step } from '../protocol/dataset/edits.ts';
export type { Comparison, Experiment, Finding, Trial } from '../protocol/experiment/experiment.ts';
export type { SimulatedRound, Simulation } from '../protocol/experiment/released.ts';
export type { ComparisonRequest, SimulationRequest } from '../protocol/experiment/requests.ts';
export type { ExportChoice } from '../protocol/exports.ts';
export type { PseudoLabelRequest, PseudoLabels } from '../protocol/methods/labelling.ts';
export type { Queue, QueueRequest } from '../protocol/methods/labelling.ts';
export type { LabelAudit, Predictability } from '../protocol/audit/label-audit.ts';
export type { MethodInfo } from '../protocol/methods/method.ts';
export type { Fit, Layout, Recipe, Run, Selection } from '../protocol/methods/results.ts';
export type { RowTokens } from '../protocol/methods/tokens.ts';
export type { ProgressListener } from './compute/job.ts';
export type { Curation } from './curation.ts';
export type { CallName, RequestOf, ResultOf } from './operations/table.ts';
export type { Offered } from './recipe/locate.ts';
