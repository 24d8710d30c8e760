import type { ReactNode } from 'react';
import type { RowLabels } from '../labels/row-labels.ts';

export interface RowsProps {
  rows: Int32Array;
  /** The row to mark, and to keep in sight. */
  cursor?: number;
  /** In place of the dataset's own. */
  labels?: RowLabels;
  /** A further column, or a further line under each picture. */
  note?: { title: string; of(row: number): ReactNode };
  /** Whether each row says why it is dropped or corrected. */
  hasReasons?: boolean;
  /** For rows that the screen's score is not about. */
  hidesScore?: boolean;
  /** Left out: a click opens the row in full. */
  onChoose?(row: number): void;
}
