import type { Matrix } from '../compute/matrix.ts';

/** Some columns of the feature matrix, made from source columns of one kind. */
export interface Block {
  /** A phrase, such as "4 numeric columns". */
  description: string;
  warnings: string[];
  /** Why the row cannot be used; undefined when it can. */
  fault(row: number): string | undefined;
  /** The values of usable rows, neither centred nor scaled. */
  values(rows: Int32Array): Matrix;
  /** `auto`: the data decides whether its columns share a unit. */
  scaling: 'auto' | 'shared';
  /** The sum of its columns' variances once scaled. Left out: 1 for each column. */
  variance?: number;
}

export function describeNonFinite(value: number): string {
  return Number.isNaN(value) ? 'missing' : 'infinite';
}
