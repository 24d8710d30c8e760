import type { LabelValues } from '../../../protocol/dataset/tasks.ts';

/** A rule that puts rows into groups, which stand in for classes wherever a budget is shared. */
export interface Strata {
  names: string[];
  /** A position in `names` for each row, or `UNLABELLED`. */
  of(values: LabelValues): Int32Array;
}
