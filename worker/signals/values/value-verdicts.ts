import type { BoxFault, TagFault } from '../../../protocol/audit/label-audit.ts';
import type { TaskPredictability } from '../../../protocol/audit/label-audit.ts';
import type { LabelValues } from '../../../protocol/dataset/tasks.ts';

/** What a check finds where a label is not one class. It is plain data, by row of the judged pool. */
export interface ValueVerdicts {
  /** The label that a row would have if its own is wrong. A set that nobody doubts is its own. */
  suggested: LabelValues;
  /** How badly a model that never saw the row predicts its label. Only the order has a meaning. */
  losses: Float32Array;
  predictability: TaskPredictability;
  /** For numbers: each row's lowest plausible value, and its highest. */
  plausible?: { low: Float64Array; high: Float64Array };
  /** For the rows whose suggested set or boxes differ from their own: how, surest first. */
  tags?: Record<number, TagFault[]>;
  boxes?: Map<number, BoxFault[]>;
  /** For pictures: the highest chance that one of the boxes is wrong. The audit flags by this. */
  anyWrong?: Float32Array;
  /** On labels or boxes that could not be checked. */
  warnings?: string[];
}
