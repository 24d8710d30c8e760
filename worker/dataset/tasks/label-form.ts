import type { SourceColumn } from '../sources/piece.ts';

/** How the source writes a number or a set of labels, so that a new one can be written alike. */
export interface LabelForm {
  kind: 'number' | 'list' | 'delimited' | 'multi-hot' | 'columns';
  /** The label column, or one for each label. */
  columns: SourceColumn[];
  /** For `delimited`: what stands between two labels, without padding. */
  delimiter?: string;
  /**
   * The label that each number, position or column stands for. It has a gap at 0 where the numbers
   * count from 1. Left out where the cells hold the labels themselves.
   */
  names?: string[];
}
