/** What a summary says of the labels, as they are now edited. */
import { UNLABELLED, type ClassCount, type Revision } from '../protocol/dataset/dataset.ts';
import type { Edit } from '../protocol/dataset/edits.ts';
import { rowsWhere } from './compute/order.ts';
import { classWarnings, countClasses, countLabels } from './dataset/classes.ts';
import type { Edited } from './features/edited.ts';
import { datasetTarget } from './features/target.ts';

/** For each name that has been renamed, what its rows are called now. */
function newNames(edits: readonly Edit[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const { from, to } of edits.flatMap(({ rename = [] }) => rename)) {
    for (const [old, now] of names) if (now === from) names.set(old, to);
    names.set(from, to);
  }
  return names;
}

export function labelSummary(
  edited: Edited,
): Pick<Revision, 'classes' | 'labels' | 'values' | 'warnings'> {
  const { dataset, overlay, edits, whole } = edited;
  const { labels, classNames, values, strata } = datasetTarget(dataset);
  const renamed = newNames(edits);
  const counts =
    values?.task === 'regression'
      ? countClasses({ classNames, ofRow: labels })
      : countLabels(dataset);
  const classes = counts.map((each, at): ClassCount => {
    const isMerged = values ? renamed.has(each.name) && each.count === 0 : overlay.isMerged(at);
    const from = strata?.edges?.[at - 1];
    if (!isMerged) return from === undefined ? each : { ...each, from };
    const into = counts.findIndex(({ name }) => name === renamed.get(each.name));
    return { ...each, merged: true, ...(into >= 0 && { into }) };
  });
  const remaining = rowsWhere(whole.sourceRows, (row) => !edited.isDropped(row));
  const shown = strata?.labelOf ? labels.map(strata.labelOf) : labels.slice();
  // The stratum of the empty sets is no class.
  if (values) shown.forEach((label, row) => label >= classes.length && (shown[row] = UNLABELLED));
  return {
    classes,
    labels: shown,
    ...(values && {
      values: values.task === 'regression' ? values : { ...values, ofRow: values.ofRow.slice() },
    }),
    warnings: classWarnings(dataset, remaining, (label) => !classes[label].merged),
  };
}
