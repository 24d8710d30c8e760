/** Every row number below is a source row, and every score runs from 0 to 1, worst at 1. */
export interface LabelIssue {
  row: number;
  /** The chance that the label is wrong. */
  score: number;
  /** A position in the dataset's classes, and the chance that it is the true one. */
  suggested: number;
  probability: number;
  /**
   * Where a label is not one class: the whole label that is suggested, as an edit spells it.
   * `suggested` is then only its stratum.
   */
  label?: string;
  /** There with `label`: what is wrong, such as "lacks joy" or "expected 410 to 690". */
  reason?: string;
  /** For a number: the values that would have been plausible. */
  plausible?: [low: number, high: number];
  /** For a set: each label that is missing or spurious, as a position in the classes. */
  tags?: { label: number; fault: 'missing' | 'spurious'; score: number }[];
  /** For a picture: each box that looks wrong, by its position in the picture's list. */
  boxes?: { box: number; suggested: number; score: number }[];
}

/** Rows labelled `given` whose true class is estimated to be `actual`. */
export interface Confusion {
  given: number;
  actual: number;
  count: number;
}

/**
 * How far the predictions can be held against the labels. With `weak` evidence the model often errs,
 * so wrong labels are missed. With `none`, its errors cannot be told from wrong labels.
 */
export type LabelEvidence = 'strong' | 'weak' | 'none';

export interface ClassPredictability {
  /** A position in the dataset's classes. */
  label: number;
  rows: number;
  /** The share of the rows with this label that are predicted as it. */
  recall: number;
  /** The estimated share of them that are wrong; null without evidence. */
  noiseRate: number | null;
  /** Why its recall is low, if it is: the model's own errors, or wrong labels. */
  cause: 'hard' | 'mislabelled' | null;
}

/** How well the features predict the labels of rows that the model never saw. */
export interface Predictability {
  /** The mean recall of the classes, and what guessing would give. */
  balancedAccuracy: number;
  chance: number;
  /** The classes that were checked, lowest recall first. */
  classes: ClassPredictability[];
}

export interface LabelAudit {
  evidence: LabelEvidence;
  /** Null where no model did better than chance, or none could be trained. */
  predictability: Predictability | null;
  /** Worst first, as in every list of an audit. */
  issues: LabelIssue[];
  /** The estimated share of wrong labels; null where there is no evidence. */
  noiseRate: number | null;
  /** The largest cells of the class-to-class noise matrix; at most 20. */
  confusions: Confusion[];
  /** The chance of a wrong label by source row; NaN for a row that was not checked. */
  wrong: Float32Array;
  warnings: string[];
}
