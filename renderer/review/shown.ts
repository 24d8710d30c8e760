import type { Cursor } from '../edits/cursor.ts';
import type { Finding } from './listing.ts';
import type { Verdicts } from './verdicts.ts';

/** The list on show, as Review's panels share it. */
export interface Shown {
  rows: Int32Array;
  findings: Map<number, Finding>;
  verdicts: Verdicts;
  /** Whether a row's finding still needs a verdict. */
  isOpen(row: number): boolean;
  cursor: Cursor;
}
