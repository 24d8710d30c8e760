import type { LabelValues } from '../../../protocol/dataset/tasks.ts';

/** Some rows' labels, and each stratum's rows among them. */
export interface Stratified {
  values: LabelValues;
  members: Int32Array[];
}

/** How the rows stand to one stratum. All but these surely differ from it. */
export interface Contrast {
  /** They show what it is like, and its own are among them. Ascending. */
  alike: Int32Array;
  /** They are too near to count either way. */
  near: Int32Array;
}

/** A rule that puts rows into groups, which stand in for classes wherever a budget is shared. */
export interface Strata {
  names: string[];
  /** For ranges of a number: the least value of each but the first. */
  edges?: number[];
  /** A position in `names` for each row, or `UNLABELLED`. */
  of(values: LabelValues): Int32Array;
  /** Where several strata share one label of a set: its position. Otherwise it is the stratum's own. */
  labelOf?(stratum: number): number;
  /** A stratum's rows as a noun phrase, such as "the values 300 to 500". */
  describe(stratum: number): string;
  contrast(rows: Stratified, stratum: number): Contrast;
}
