import type { Budget } from './budget.ts';

/**
 * A bound on how many kept rows have one value in a column, or each of its values if none is named.
 * A share is of the kept rows. `balance` gives every value an equal share, as far as its rows allow.
 */
export type ColumnLimit =
  | { kind: 'min' | 'max'; column: string; value?: string; size: Budget }
  | { kind: 'balance'; column: string };
