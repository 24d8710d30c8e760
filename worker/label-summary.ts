/** What a summary says of the labels, as they are now edited. */
import { UNLABELLED, type Revision } from '../protocol/dataset/dataset.ts';
import { rowsWhere } from './compute/order.ts';
import { classWarnings, countClasses, countLabels } from './dataset/classes.ts';
import type { Edited } from './features/edited.ts';
import { datasetTarget } from './features/target.ts';

export function labelSummary(
  edited: Edited,
): Pick<Revision, 'classes' | 'labels' | 'values' | 'warnings'> {
  const { dataset, overlay, edits, whole } = edited;
  const { labels, classNames, values, strata } = datasetTarget(dataset);
  const renamed = new Set(edits.flatMap(({ rename = [] }) => rename.map(({ from }) => from)));
  const counts =
    values?.task === 'regression'
      ? countClasses({ classNames, ofRow: labels })
      : countLabels(dataset);
  const classes = counts.map((each, at) => {
    const isMerged = values ? renamed.has(each.name) && each.count === 0 : overlay.isMerged(at);
    const from = strata?.edges?.[at - 1];
    return { ...each, ...(isMerged && { merged: true }), ...(from !== undefined && { from }) };
  });
  const remaining = rowsWhere(whole.sourceRows, (row) => !edited.isDropped(row));
  const shown = labels.slice();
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
