/** Every row number below is a source row, and every score runs from 0 to 1, worst at 1. */
export interface LabelIssue {
  row: number;
  /** The chance that the label is wrong. */
  score: number;
  /** A position in the dataset's classes, and the chance that it is the true one. */
  suggested: number;
  probability: number;
}

/** Rows labelled `given` whose true class is estimated to be `actual`. */
export interface Confusion {
  given: number;
  actual: number;
  count: number;
}

export interface LabelAudit {
  /** Worst first, as in every list of an audit. */
  issues: LabelIssue[];
  /** The estimated share of wrong labels; null where labels could not be checked. */
  noiseRate: number | null;
  /** The largest cells of the class-to-class noise matrix; at most 20. */
  confusions: Confusion[];
  /** The chance of a wrong label by source row; NaN for a row that was not checked. */
  wrong: Float32Array;
  warnings: string[];
}
