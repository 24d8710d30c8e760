/** One label that a set lacks, or should not have. `score` is the chance of that. */
export interface TagFault {
  /** A position in the dataset's classes. */
  label: number;
  fault: 'missing' | 'spurious';
  score: number;
}

/** A box whose class looks wrong, by its position in the picture's list. */
export interface BoxFault {
  box: number;
  suggested: number;
  /** The chance that its class is wrong, and that the suggested one is right. */
  score: number;
  probability: number;
}

/** Every row number below is a source row, and every score runs from 0 to 1, worst at 1. */
export interface LabelIssue {
  row: number;
  /** The chance that the label is wrong. */
  score: number;
  /**
   * A position in the dataset's classes, and the chance that it is the true one. A suggested
   * number is seldom exactly true, so it has the chance that the label is wrong.
   */
  suggested: number;
  probability: number;
  /**
   * Where a label is not one class: the whole label that is suggested, as an edit spells it.
   * `suggested` is then only its stratum, or `UNLABELLED` for an empty set.
   */
  label?: string;
  /** There with `label`: what is wrong, such as "lacks joy" or "expected 410 to 690". */
  reason?: string;
  /** For a number: the values that would have been plausible. */
  plausible?: [low: number, high: number];
  /** For a set or a picture: how `label` differs from the row's own, surest first. */
  tags?: TagFault[];
  boxes?: BoxFault[];
}

/** Rows, or for detection boxes, labelled `given` whose true class is estimated to be `actual`. */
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
  /** Left out for classes, and for the classes of boxes, whose `rows` then count boxes. */
  task?: undefined;
  /** The mean recall of the classes, and what guessing would give. */
  balancedAccuracy: number;
  chance: number;
  /** The classes that were checked, lowest recall first. */
  classes: ClassPredictability[];
}

/** The same for a number. Both measures leave out the rows that are flagged. */
export interface NumberPredictability {
  task: 'regression';
  r2: number;
  /** The median absolute error, in the label's unit. */
  typicalError: number;
}

export interface TagPredictability {
  /** A position in the dataset's classes, and how many rows have that label. */
  label: number;
  rows: number;
  averagePrecision: number;
  /** The estimated shares: of the rows that should have it, those that lack it. Null without evidence. */
  missingRate: number | null;
  /** And of the rows that have it, those that should not. */
  spuriousRate: number | null;
  /** How many of the flagged rows lack it, and how many should not have it. */
  missing: number;
  spurious: number;
}

/** The same for sets of labels. */
export interface SetPredictability {
  task: 'multi-label';
  /** The mean over `tags`, and what guessing would give. */
  meanAveragePrecision: number;
  chance: number;
  /** The labels that were checked, those with the most flagged rows first. */
  tags: TagPredictability[];
}

export type TaskPredictability = Predictability | NumberPredictability | SetPredictability;

export interface LabelAudit {
  evidence: LabelEvidence;
  /** Null where no model did better than chance, or none could be trained. */
  predictability: TaskPredictability | null;
  /** Worst first, as in every list of an audit. */
  issues: LabelIssue[];
  /** The estimated share of the rows whose label is wrong; null where there is no evidence. */
  noiseRate: number | null;
  /** The largest cells of the class-to-class noise matrix; at most 20. Numbers and sets have none. */
  confusions: Confusion[];
  /** The chance of a wrong label by source row; NaN for a row that was not checked. */
  wrong: Float32Array;
  warnings: string[];
}
