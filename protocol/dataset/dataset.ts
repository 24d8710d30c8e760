import type { ExportContent } from '../exports.ts';
import type { OfferedMethod } from '../methods/method.ts';
import type { Box, BoxLayout } from './boxes.ts';
import type { EditSummary } from './edits.ts';
import type { EncoderOffer, Recommendation } from './encoders.ts';
import type { LabelledTask, LabelValues, Task } from './tasks.ts';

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

/** The columns in each role. */
export type ColumnRoles = Partial<Record<Role, string[]>>;

/** The roles that features can be made from. */
export const inputRoles: readonly Role[] = ['features', 'vector', 'text', 'image'];

/** `columns`: each to variance 1. `shared`: one factor for all, which keeps distances in shape. */
export const scalings = ['auto', 'columns', 'shared'] as const;
export type Scaling = (typeof scalings)[number];

/** Only training rows are ever selected. */
export const splits = ['train', 'validation', 'test'] as const;
export type Split = (typeof splits)[number];
export type SplitCounts = Record<Split, number>;

/** The word that stands for the bundled sample in place of a path. */
export const SAMPLE = 'sample';

export const emptyLabelReadings = ['unlabelled', 'none'] as const;

/** How to read a set of files. Whatever is left out is guessed. */
export interface OpenOptions {
  /** A file of labels, one for each row. */
  labelsFile?: string;
  /** The files of a separate test split, and its labels. */
  testFiles?: string[];
  testLabelsFile?: string;
  /** The files of a validation split, with its labels: the target of methods that aim at one. */
  validationFiles?: string[];
  /** A column is a name, a pattern with `*`, or several of either with commas between. */
  roles?: { column: string; role: Role }[];
  /** True: make features only from columns that `roles` names. */
  onlyGivenInputs?: boolean;
  /**
   * A pretrained encoder in place of the built-in text or picture features: `auto`, an id from
   * `winnow encoders`, a Hugging Face id, or a folder.
   */
  encoder?: string;
  /** False: guess no label. */
  labelled?: boolean;
  /** What the label is. Without a label column, what the rows are to be labelled with. */
  task?: LabelledTask;
  /** For several labels: whether an empty cell is not yet labelled, or says that none applies. */
  emptyLabels?: (typeof emptyLabelReadings)[number];
  scaling?: Scaling;
  encoding?: string;
  decimal?: '.' | ',';
  header?: boolean;
  sheet?: string;
  /** A row for each candidate response of a record. `verified` keeps all where none has a flag. */
  unnest?: 'verified' | 'all';
}

/** Several responses inside each record, which can be unnested. */
export interface Candidates {
  /** Where they are, as a phrase. */
  place: string;
  /** Whether a flag says which are right. */
  hasVerdicts: boolean;
}

export interface ColumnPreview {
  name: string;
  file: string;
  /** Such as "numbers" or "28 × 28 array". */
  holds: string;
  /** For vectors and arrays: the shape of one row's. */
  shape?: number[];
  /** Whether it is a recorded run's embeddings. */
  isRecorded?: boolean;
  /** Whether it holds only yes and no, and so can be one of several label columns. */
  isFlag?: boolean;
  examples: string[];
  role: Role;
  allowedRoles: Role[];
}

export interface ClassCount {
  name: string;
  count: number;
  /** It has been renamed or merged away. It has no rows, and only keeps the others' positions. */
  merged?: boolean;
  /** There with `merged`: the position of the class that has its rows now. */
  into?: number;
  /** For a range of values: the least that it holds, up to the next range's. The first has none. */
  from?: number;
}

/** What was taken from the files, shown before any slow work. */
export interface Preview {
  name: string;
  rowCount: number;
  splits: SplitCounts;
  columns: ColumnPreview[];
  task: Task;
  /** The tasks that the label columns can be read for. */
  tasks: LabelledTask[];
  /** The classes, the labels of a multi-label task, or the classes of the boxes. */
  classes: ClassCount[];
  /** For a regression: the least and the greatest label. */
  range?: [number, number];
  /** For several labels: how many rows `emptyLabels` decides on. */
  emptyCells?: number;
  boxLayout?: BoxLayout;
  /** Where there is no label: a column that is likely to be the number to predict. */
  suggestedLabel?: string;
  /** Which features will be used, as a phrase; null when there is a problem. */
  features: string | null;
  /** The encoders that could replace the built-in features; none when nothing needs embedding. */
  encoders: EncoderOffer[];
  recommended?: Recommendation;
  candidates?: Candidates;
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
  roles: ColumnRoles;
  label: string | null;
  task: Task;
  /**
   * Counts are over all rows, of every split. For several labels they count the rows that have a
   * label, and for detection the boxes. For a regression the classes are ranges of its values.
   */
  classes: ClassCount[];
  /** A position in `classes` for each row, or `UNLABELLED`. A set has its rarest label's, if any. */
  labels: Int32Array;
  /** The same before any edit. */
  sourceLabels: Int32Array;
  /** Each row's label itself, where that is not one class; and the same before any edit. */
  values?: LabelValues;
  sourceValues?: LabelValues;
  edits: EditSummary;
  splits: SplitCounts;
  /** 1 for each training row; null when all are. */
  training: Uint8Array | null;
  excluded: Exclusion[];
  warnings: string[];
  /** The curator's own score columns. */
  scores: ScoreColumn[];
  hasPictures: boolean;
  /** Where the source has boxes: how it is laid out, and so how a dataset is exported. */
  boxLayout?: BoxLayout;
  /** Set for the object view of a detection dataset, in which each box is a row. */
  objectsOf?: { pictures: number };
  /** The columns of a brief `RowDetail`. The first `textColumns` of them hold text to read. */
  shownColumns: string[];
  textColumns: number;
  exports: ExportContent[];
  /** For the sample: the rows whose labels were corrupted on purpose. */
  corrupted: Int32Array | null;
  methods: OfferedMethod[];
  /** The methods that choose rows to label, and the one that labels the rest. */
  labelling: { queues: OfferedMethod[]; pseudo: OfferedMethod };
  /** How its text is read as prompts and responses; null for a dataset without text. */
  language: string | null;
  device: DeviceReport;
}

export type DeviceKind = 'cpu' | 'webgpu' | 'cuda' | 'wasm';

export interface DeviceReport {
  kind: DeviceKind;
  /** Such as "CPU, 8 threads". */
  description: string;
  /** Why it is the one in use. */
  reason: string;
  /** Set once it has taken over from a device that failed. */
  notice: string | null;
}

/** The part of a summary that edits change. */
export type Revision = Pick<
  DatasetSummary,
  'classes' | 'labels' | 'values' | 'warnings' | 'methods' | 'edits'
>;

/** A number for each row; NaN where a row has none. */
export interface ScoreColumn {
  name: string;
  help: string;
  values: Float32Array;
}

export interface RowDetail {
  row: number;
  /** Pairs of column name and value. */
  cells: [string, string][];
  /** A small PNG or JPEG. */
  picture: Uint8Array | null;
  /** For detection: where its boxes lie, in step with its list in the summary's `values`. */
  boxes?: Box[];
}

export interface Neighbour {
  row: number;
  distance: number;
}

/** What the commands say of candidates that are left nested. The dialog has checkboxes instead. */
export function offerOf({ place, hasVerdicts }: Candidates): string {
  const how = hasVerdicts
    ? '--unnest makes a row of each verified one, and --unnest-all of every one'
    : '--unnest makes a row of each';
  return `Each record holds several candidate responses (in ${place}). ${how}.`;
}
