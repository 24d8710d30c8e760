import type { LabelAudit } from './label-audit.ts';

export type * from './label-audit.ts';

export const issueKinds = ['label', 'duplicate', 'outlier', 'leak'] as const;
export type IssueKind = (typeof issueKinds)[number];

export interface AuditRequest {
  seed?: number;
  /** A file of the curator's own out-of-sample class probabilities, in place of the proxy's. */
  probabilities?: string;
}

/** Every row number below is a source row, and every score runs from 0 to 1, worst at 1. */
export interface DuplicateGroup {
  /** Ascending. The first is the one to keep. */
  rows: number[];
  /** In step with `rows`: how alike each is to the others, 1 for an exact copy. */
  scores: number[];
  exact: boolean;
  /** Whether its rows have more than one label. */
  conflict: boolean;
}

export interface Outlier {
  row: number;
  score: number;
}

/** A training row with a copy in the validation or test split. */
export interface Leak {
  row: number;
  other: number;
  split: 'validation' | 'test';
  exact: boolean;
  score: number;
}

export interface Audit {
  labels: LabelAudit;
  duplicates: DuplicateGroup[];
  outliers: Outlier[];
  leaks: Leak[];
  warnings: string[];
}

export const auditFormats = ['csv', 'json'] as const;
export type AuditFormat = (typeof auditFormats)[number];
