import type { LabelIssue } from '../../../protocol/audit/label-audit.ts';
import { counted, listed } from '../../../protocol/words.ts';
import { FEWEST_CLASS_ROWS } from '../../signals/predictability.ts';
import { confusionsOf, FLAGGED_ABOVE, type Checked, type Findings } from './findings.ts';

/** `given` is the class of each source row. */
export function classFindings({ pool, noise, scores }: Checked, given: Int32Array): Findings {
  const [{ labels, members, classNames }, { rival, rivalShare }] = [pool.target, noise];
  const isJudged = (label: number): boolean => members[label].length >= FEWEST_CLASS_ROWS;
  const issues: LabelIssue[] = [];
  pool.sourceRows.forEach((row, at) => {
    const score = scores[at];
    if (score > FLAGGED_ABOVE && isJudged(labels[at]))
      issues.push({ row, score, suggested: rival[at], probability: score * rivalShare[at] });
  });
  issues.sort((a, b) => b.score - a.score);
  const tiny = classNames.filter((_, at) => members[at].length > 0 && !isJudged(at));
  const passedOver = `${counted(tiny.length, 'class has', 'classes have')} fewer than ${FEWEST_CLASS_ROWS} rows, too few to check their labels: ${listed(tiny)}.`;
  return {
    issues,
    confusions: confusionsOf(issues.map(({ row, suggested }) => [given[row], suggested])),
    warnings: tiny.length > 0 ? [passedOver] : [],
    isChecked: (at) => isJudged(labels[at]),
  };
}
