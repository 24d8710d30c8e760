import type { Task } from '../dataset/tasks.ts';
import { percent, rounded } from '../words.ts';
import type { TaskPredictability } from './label-audit.ts';

export interface PredictabilityWords {
  /** Such as "57.0%" and "balanced accuracy", or "0.97" and "R²". */
  value: string;
  metric: string;
  /** A clause to judge it by, such as "chance is 10.0%". */
  baseline: string;
}

/** What the label check counts. For detection it checks the class of each box. */
export function checkedUnits(task: Task): { row: string; judged: string; several: string } {
  return task === 'detection'
    ? { row: 'picture', judged: 'box', several: 'boxes' }
    : { row: 'row', judged: 'row', several: 'rows' };
}

export function describePredictability(
  found: TaskPredictability,
  decimals = 1,
): PredictabilityWords {
  if (found.task === 'regression') {
    const baseline = `the typical error is ${rounded(found.typicalError)}`;
    return { value: found.r2.toFixed(decimals + 2), metric: 'R²', baseline };
  }
  const baseline = `chance is ${percent(found.chance, decimals)}`;
  const [share, metric] =
    found.task === 'multi-label'
      ? [found.meanAveragePrecision, 'mean average precision']
      : [found.balancedAccuracy, 'balanced accuracy'];
  return { value: percent(share, decimals), metric, baseline };
}
