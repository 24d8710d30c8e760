import type { OfferedMethod } from './method.ts';

/** What a column is for. */
export const roles = [
  'features',
  'vector',
  'label',
  'text',
  'image',
  'id',
  'group',
  'split',
  'score',
  'ignore',
] as const;
export type Role = (typeof roles)[number];

/** `columns`: each to variance 1. `shared`: one factor for all, which keeps distances in shape. */
export const scalings = ['auto', 'columns', 'shared'] as const;
export type Scaling = (typeof scalings)[number];

/** The word that stands for the bundled sample in place of a path. */
export const SAMPLE = 'sample';

/** How to read a set of files. Whatever is left out is guessed. */
export interface OpenOptions {
  /** A file of labels, one for each row. */
  labelsFile?: string;
  roles?: { column: string; role: Role }[];
  /** False: guess no label. */
  labelled?: boolean;
  scaling?: Scaling;
  encoding?: string;
  decimal?: '.' | ',';
  header?: boolean;
}

export interface ColumnPreview {
  name: string;
  file: string;
  /** Such as "numbers" or "28 × 28 array". */
  holds: string;
  examples: string[];
  role: Role;
  allowedRoles: Role[];
}

export interface ClassCount {
  name: string;
  count: number;
}

/** What was taken from the files, shown before any slow work. */
export interface Preview {
  name: string;
  rowCount: number;
  columns: ColumnPreview[];
  label: string | null;
  classes: ClassCount[];
  warnings: string[];
  /** Why the dataset cannot be opened with these roles; null when it can. */
  problem: string | null;
}

export interface Exclusion {
  row: number;
  reason: string;
}

export const UNLABELLED = -1;

export interface DatasetSummary {
  name: string;
  rowCount: number;
  dimensions: number;
  /** Which features are in use, as a phrase. */
  features: string;
  label: string | null;
  /** Counts are of usable rows. */
  classes: ClassCount[];
  /** A position in `classes` for each row, or `UNLABELLED`. */
  labels: Int32Array;
  excluded: Exclusion[];
  warnings: string[];
  /** The curator's own score columns. */
  scores: ScoreColumn[];
  hasPictures: boolean;
  /** The columns whose values `RowDetail.cells` gives. */
  shownColumns: string[];
  /** For the sample: the rows whose labels were corrupted on purpose. */
  corrupted: Int32Array | null;
  methods: OfferedMethod[];
  device: string;
}

/** A number for each row; NaN where a row has none. */
export interface ScoreColumn {
  name: string;
  help: string;
  values: Float32Array;
}

export interface RowDetail {
  row: number;
  cells: string[];
  /** A small PNG or JPEG. */
  picture: Uint8Array | null;
}
