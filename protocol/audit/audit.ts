import { z } from 'zod';
import type { BadBox } from '../dataset/boxes.ts';
import type { LabelAudit } from './label-audit.ts';

export type * from './label-audit.ts';

export const issueKinds = [
  'label',
  'duplicate',
  'outlier',
  'leak',
  'bad-picture',
  'bad-box',
] as const;
export type IssueKind = (typeof issueKinds)[number];

/**
 * Two rows are copies when their similarity reaches the threshold. Pictures, texts and vectors share
 * this scale, on which only exact copies have 1. Pairs below `lowest` are not scored.
 */
export const THRESHOLDS = { lowest: 0.5, default: 0.8 };
export const thresholdSchema = z.number().min(THRESHOLDS.lowest).max(1);

export interface CopiesRequest {
  seed?: number;
  /** The similarity from which two rows are copies: 0.5 to 1, and 0.8 unless given. */
  threshold?: number;
}

export interface AuditRequest extends CopiesRequest {
  /** A file of the curator's own out-of-sample probabilities or predicted numbers, in place of the proxy's. */
  probabilities?: string;
  /** A recorded training run, whose predictions judge the labels in place of the proxy's. */
  dynamics?: string;
  /** Files of benchmarks, in any layout, whose items the training rows must not contain. */
  against?: string[];
}

/** Every row number below is a source row, and every score runs from 0 to 1, worst at 1. */
export interface DuplicateGroup {
  /** The one to keep, and then the others, ascending. */
  rows: number[];
  /** In step with `rows`: how alike each is to the others, 1 for an exact copy. */
  scores: number[];
  exact: boolean;
  /** Whether its rows have more than one label. Numbers must lie far apart for that. */
  conflict: boolean;
  /** Set where the labels conflict and nothing tells which is right, so that a person must choose. */
  undecided?: true;
}

export interface Outlier {
  row: number;
  score: number;
}

export interface HeldOutCopy {
  other: number;
  split: 'validation' | 'test';
  exact: boolean;
  score: number;
}

/** A training row with its likest copy in the validation or test split. */
export interface Leak extends HeldOutCopy {
  row: number;
  /** Further held-out copies of this row, which no other leak names. */
  further?: HeldOutCopy[];
}

export const pictureFlaws = ['blank', 'odd-size', 'dark', 'blown-out', 'blurry'] as const;
export type PictureFlaw = (typeof pictureFlaws)[number];

export const flawTitles: Record<PictureFlaw, string> = {
  blank: 'blank',
  'odd-size': 'oddly sized',
  dark: 'dark',
  'blown-out': 'blown out',
  blurry: 'blurry',
};

export interface BadPicture {
  row: number;
  /** The first of `pictureFlaws` that it has. */
  reason: PictureFlaw;
  score: number;
  width: number;
  height: number;
}

export interface ScoredPair {
  rows: [training: number, other: number];
  score: number;
}

/** The pairs nearest to the threshold on each side of it, nearest first. */
export interface EdgePairs {
  inside: ScoredPair[];
  outside: ScoredPair[];
}

/** All of an audit that depends on the threshold. */
export interface Copies {
  threshold: number;
  duplicates: DuplicateGroup[];
  leaks: Leak[];
  edgePairs: Record<'duplicate' | 'leak', EdgePairs>;
  warnings: string[];
}

export interface BenchmarkLeaks {
  file: string;
  /** Why nothing could have been found. */
  unchecked?: string;
  /** `item` is the benchmark's row. `score` is the share of its text that is found, or a cosine. */
  matches: { row: number; item: number; score: number; reason: string }[];
}

export interface Audit extends Copies {
  /** One for each file that was given to check against. */
  benchmarks?: BenchmarkLeaks[];
  /**
   * Set in the object view, where only labels and outliers are checked. Picture r has the rows from
   * `starts[r]` up to `starts[r + 1]`.
   */
  objects?: { starts: Int32Array };
  labels: LabelAudit;
  /** Whose model judged the labels. */
  signalSource?: string;
  outliers: Outlier[];
  /** Null for data without pictures. */
  badPictures: BadPicture[] | null;
  /** For detection, in every split, by picture and then by position. */
  badBoxes?: BadBox[];
}

export function heldOutCopies(leak: Leak): HeldOutCopy[] {
  return [leak, ...(leak.further ?? [])];
}

/** How many validation and test rows have a copy among the training rows. */
export function leakedRowCount(leaks: Leak[]): number {
  return new Set(leaks.flatMap(heldOutCopies).map(({ other }) => other)).size;
}

export const auditFormats = ['csv', 'json', 'html'] as const;
export type AuditFormat = (typeof auditFormats)[number];
