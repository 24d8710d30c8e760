/** The rules that run before the method, and what they come to. Rows are source rows. */
import type { Diagnostic } from '../methods/diagnostics.ts';
import type { Declarations, ParameterValues } from '../methods/parameters.ts';

/** One use of a kind of step. */
export interface RecipeStep {
  kind: string;
  parameters?: ParameterValues;
  /** It keeps its place and its settings, and does nothing. */
  off?: boolean;
}

/** In the place of a method: every row that the steps leave is kept. */
export const NO_METHOD = 'none';

/** A step's declaration without its code. Forms, help and validation derive from it. */
export interface StepInfo<Declared extends Declarations = Declarations> {
  id: string;
  title: string;
  /** One plain sentence on what it drops. */
  summary: string;
  parameters: Declared;
}

export interface OfferedStep extends StepInfo {
  /** Why it could find nothing in the open dataset; null when it can. */
  unavailable: string | null;
}

/** A text, and the stretches of it that another text has too, as offsets from and to. */
export interface Excerpt {
  title: string;
  text: string;
  marks: [start: number, end: number][];
}

export interface Reason {
  /** A clause, such as "near copy of row 812". */
  text: string;
  /** The row of this dataset that it names. */
  other?: number;
  /** For a shared text: the row's own, and then the one that it matches. */
  overlap?: Excerpt[];
}

export interface RowReason extends Reason {
  /** The position among the run's steps of the one that dropped or corrected the row, if any did. */
  step?: number;
  /** The row is not dropped by that step, which gave it this label. */
  corrected?: string;
}

export interface StepResult {
  kind: string;
  /** With its main setting, such as "Filter: words >= 20". */
  title: string;
  off: boolean;
  /** Ascending, as is `corrected`. */
  dropped: Int32Array;
  corrected: Int32Array;
  /** For each of `corrected`, the position in the dataset's classes of the label that it is given. */
  correctedTo: Int32Array;
  /** Where a label is not one class: each of those labels as an edit spells it. `correctedTo` has its stratum. */
  correctedLabels?: string[];
  /** How many rows it would have dropped or corrected, had the curator not kept or pinned them. */
  spared: number;
  /** How many rows go on to the next step. */
  left: number;
  /** Why it could not have found anything. Its count of 0 then says nothing about the data. */
  unchecked?: string;
  /** Whose model the signals came from, for a step that takes any. */
  signalSource?: string;
  explanation?: string;
  diagnostics: Diagnostic[];
  warnings: string[];
}

/** From the source's training rows to those that reach the method. */
export interface Funnel {
  source: number;
  /** Rows without usable features, and then those that the curator has dropped. */
  unusable: number;
  discarded: number;
  /** In step with the run's steps, those that are switched off included. */
  steps: StepResult[];
  /** How many rows the steps leave. */
  left: number;
}

/** A column or a measure that a filter can name. */
export interface FilterName {
  name: string;
  kind: 'number' | 'text';
  /** What a derived measure is; undefined for a column of the source. */
  help?: string;
}

export function activeSteps(steps: RecipeStep[] = []): RecipeStep[] {
  return steps.filter(({ off }) => !off);
}
