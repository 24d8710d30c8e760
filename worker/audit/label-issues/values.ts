import type { LabelIssue } from '../../../protocol/audit/label-audit.ts';
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { spellLabel, type LabelSets, type LabelValues } from '../../../protocol/dataset/tasks.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { describeFault } from '../../signals/values/describe-fault.ts';
import type { ValueVerdicts } from '../../signals/values/value-verdicts.ts';
import { confusionsOf, FLAGGED_ABOVE, type Checked, type Findings } from './findings.ts';

/** The findings where a label is a number, a set or a picture's boxes. */
export function valueFindings({ pool, noise, scores }: Checked, verdicts: ValueVerdicts): Findings {
  const given = pool.target.values as LabelValues;
  const { suggested, losses, plausible, tags, boxes, warnings = [] } = verdicts;
  // Many chances round to 1, and the losses still tell those apart.
  const flagged = rowsWhere(positions(pool.size), (at) => scores[at] > FLAGGED_ABOVE).sort(
    (a, b) => scores[b] - scores[a] || losses[b] - losses[a] || a - b,
  );
  const isEmptySet = (at: number): boolean =>
    given.task !== 'regression' && noise.rival[at] >= given.names.length;
  const issueAt = (at: number): LabelIssue => ({
    row: pool.sourceRows[at],
    score: scores[at],
    suggested: isEmptySet(at) ? UNLABELLED : noise.rival[at],
    probability: scores[at] * noise.rivalShare[at],
    label: spellLabel(suggested, at) as string,
    reason: describeFault(given, verdicts, at),
    ...(plausible && { plausible: [plausible.low[at], plausible.high[at]] }),
    ...(tags && { tags: tags[at] ?? [] }),
    ...(boxes && { boxes: boxes.get(at) ?? [] }),
  });
  const mixUpsAt = (at: number): [number, number][] =>
    (boxes?.get(at) ?? []).map((fault) => {
      const { sets, ofRow } = given as LabelSets;
      return [sets[ofRow[at]][fault.box], fault.suggested];
    });
  return {
    issues: Array.from(flagged, issueAt),
    confusions: confusionsOf([...flagged].flatMap(mixUpsAt)),
    warnings,
    isChecked: () => true,
  };
}
