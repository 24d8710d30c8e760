import type { Matrix } from '../compute/matrix.ts';

/** Some columns of the feature matrix, made from source columns of one kind. */
export interface Block {
  /** However many categories a column has, it weighs as much as one column of numbers. */
  kind: 'vector' | 'numbers' | 'categories';
  /** How many columns it makes, near enough to estimate memory. */
  width: number;
  /** The source's own values, where `values` can give them without a copy. Never changed. */
  source?: Float32Array;
  /** Whether the values are a file's vectors, rounded to float32 as they were read. */
  asRead?: boolean;
  warnings: string[];
  /** Why the row cannot be used; undefined when it can. */
  fault(row: number): string | undefined;
  /** The values of usable rows, neither centred nor scaled. */
  values(rows: Int32Array): Matrix;
  /** In place of `values` for scaling: each column less a constant, so that 32 bits suffice. */
  shifted?(rows: Int32Array): Matrix;
  /** `auto`: the data decides whether its columns share a unit. */
  scaling: 'auto' | 'shared';
}

export function describeNonFinite(value: number): string {
  return Number.isNaN(value) ? 'missing' : 'infinite';
}
