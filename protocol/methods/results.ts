import type { ColumnRoles, OpenOptions, ScoreColumn } from '../dataset/dataset.ts';
import type { Edit } from '../dataset/edits.ts';
import type { ExportChoice } from '../exports.ts';
import type { Funnel, RecipeStep } from '../steps/steps.ts';
import type { SelectionBudget } from './budget.ts';
import type { Diagnostic } from './diagnostics.ts';
import type { ColumnLimit } from './limits.ts';
import type { ParameterValues } from './parameters.ts';

/** One use of a method, with the steps that come before it. */
export interface Run {
  steps?: RecipeStep[];
  /** A method's id, or `NO_METHOD`. */
  method: string;
  /** Left out: the method chooses the size, if it can. A share is of the rows that the steps leave. */
  budget?: SelectionBudget;
  limits?: ColumnLimit[];
  /** What counts tokens: a `tokenizer.json`, a folder that has one, or a Hugging Face id. */
  tokenizer?: string;
  parameters?: ParameterValues;
  seed?: number;
  /** Source rows that are kept, or dropped, whatever the method says. They count in the budget. */
  pins?: Pins;
}

export interface Pins {
  in: number[];
  out: number[];
  /** The other rows are a sample of the method's choice, as in a recipe from before 0.4. */
  sampled?: true;
}

/** The part of a method's own view that stays the same from one selection to the next. */
export type Backdrop =
  /** Per class, evenly spaced quantiles of the distances of other classes' rows. */
  | { type: 'spheres'; outsiders: Float32Array[]; strata?: SphereStrata }
  /** The score at each whole percent, from 0 to 100, of the shared ranking or of a typical class's. */
  | { type: 'window'; profile: number[]; isShared: boolean };

/** What the slow step found, for any budget. */
export interface Fit {
  /** How many rows the method chooses among. */
  available: number;
  scores: ScoreColumn[];
  diagnostics: Diagnostic[];
  warnings: string[];
  backdrop?: Backdrop;
  /** Whose model the signals came from, such as `the recorded run "run" (20 epochs)`. */
  signalSource?: string;
}

/** One class's cut. The rates are shares, from 0 to 1, of the rows within the radius. */
export interface Sphere {
  radius: number;
  /** The radius that maximises J. */
  bestRadius: number;
  truePositiveRate: number;
  falsePositiveRate: number;
  /** TPR - weight × FPR. */
  j: number;
  /** How many rows of the class are kept. Pins and limits can keep others than those inside. */
  kept: number;
}

/** For sets and boxes, whose spheres are not just the classes. `ofRow` is by source row. */
export interface SphereStrata {
  names: string[];
  ofRow: Int32Array;
}

export interface SpheresView {
  type: 'spheres';
  costWeight: number;
  /** In the order of the dataset's classes, or of the backdrop's `strata`. */
  spheres: Sphere[];
}

/** Starts and width are percents of the ranking, hardest row first. The best quality is 1. */
export interface WindowView {
  type: 'window';
  start: number;
  width: number;
  quality: number;
  bestStart: number;
  curve: { start: number; quality: number }[];
  randomQuality: number;
  /** Two standard errors of `randomQuality`. */
  noise: number;
  /** What a quality is: accuracy, micro F1, or R², which can be below 0. */
  measure: string;
  /** How many rows each quality was measured on. */
  judgedRows: number;
}

/** Any other measure is a share, and is shown as a percent. */
export function isShare({ measure }: WindowView): boolean {
  return measure !== 'R²';
}

export interface Selection {
  /** Source row numbers, ascending. */
  kept: Int32Array;
  /** A training weight for each of `kept`, from a method that gives them. */
  weights?: Float32Array;
  /** How many tokens the kept rows hold, where the budget is in tokens. */
  tokens?: number;
  /** For detection: how many boxes the kept pictures have, once the steps have run. */
  boxes?: number;
  funnel: Funnel;
  /** Why the method chose as it did, in a sentence or two. */
  explanation?: string;
  diagnostics: Diagnostic[];
  warnings: string[];
  view?: SpheresView | WindowView;
  /** As in `Fit`. */
  signalSource?: string;
}

export interface Layout {
  /** x and y for each source row; NaN for an excluded row. */
  xy: Float32Array;
  kind: 'features' | 'pca' | 'umap';
}

/** What a file or folder was read as. */
export const inputParts = [
  'data',
  'labels',
  'validation',
  'test',
  'test-labels',
  'encoder',
  'parameter',
] as const;
export type InputPart = (typeof inputParts)[number];

export interface RecipeInput {
  /** The name, without its folder. */
  file: string;
  sha256: string;
  /** Early recipes have none. */
  part?: InputPart;
}

/** All that is needed to make a selection again. */
export interface Recipe {
  winnow: string;
  inputs: RecipeInput[];
  /** The roles that the columns came to have. */
  columns: ColumnRoles;
  /** What the curator chose. An encoder is here by its id, or among the inputs as a folder. */
  reading: Omit<OpenOptions, 'labelsFile' | 'validationFiles' | 'testFiles' | 'testLabelsFile'>;
  features: string;
  /** With every parameter spelled out. A file is here by its name, and among the inputs. */
  steps?: RecipeStep[];
  method: string;
  budget: string | null;
  limits?: ColumnLimit[];
  tokenizer?: string;
  parameters: ParameterValues;
  pins?: Pins;
  /** The edits that held, in order. */
  edits?: Edit[];
  seed: number;
  device: string;
  /** What was written. A schedule's or a network's recipe has neither this nor `kept`. */
  export?: ExportChoice;
  /** What it came to. The hash is of the indices, one a line. */
  kept?: { rows: number; sha256: string };
}

/** A result with the id by which `exportResult` writes it. */
export type Named<Result> = Result & { id: string };
