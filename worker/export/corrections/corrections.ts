/** Writes the edited labels into the source's own columns, in the form that those have. */
import { columnsWith, type Dataset } from '../../dataset/dataset.ts';
import type { Overlay } from '../../dataset/overlay.ts';
import { LABEL_NAMES, plainName } from '../../dataset/roles/column-names.ts';
import { profileOf } from '../../dataset/roles/profile.ts';
import type { LabelForm } from '../../dataset/tasks/label-form.ts';
import type { Edited } from '../../features/edited.ts';
import type { Column } from '../../formats/table.ts';
import { labelColumn, originColumn } from '../labels/label-columns.ts';
import type { Corrections } from '../subset/exportable.ts';
import { freeName } from '../subset/verdicts.ts';
import { inOwnType, misfitWarning } from './classes.ts';
import type { Changes, CorrectedColumn } from './corrected-column.ts';
import { correctedFlagColumns } from './flag-columns.ts';
import { correctedLists } from './lists.ts';
import { correctedMultiHots } from './multi-hot.ts';
import { correctedNumbers } from './numbers.ts';

const byForm: Record<LabelForm['kind'], (changes: Changes) => CorrectedColumn[]> = {
  number: correctedNumbers,
  list: correctedLists,
  delimited: correctedLists,
  'multi-hot': correctedMultiHots,
  columns: correctedFlagColumns,
};

/** Data that is still to be labelled often has a column waiting. */
function emptyLabelColumn(dataset: Dataset): Column | undefined {
  return columnsWith(dataset, 'ignore').find(
    (column) =>
      (column.kind === 'text' || column.kind === 'number') &&
      LABEL_NAMES.some((pattern) => pattern.test(plainName(column))) &&
      profileOf(column).filled === 0,
  );
}

/** For classes and boxes, and for data that came without labels. */
function correctedPlainly(dataset: Dataset, overlay: Overlay, warnings: string[]): CorrectedColumn {
  const [before, after] = [dataset.labels, overlay.labels];
  const given = columnsWith(dataset, 'label').at(0);
  const replaced = given ?? emptyLabelColumn(dataset);
  const typed = given && inOwnType(given, overlay);
  if (given && !typed) warnings.push(misfitWarning(given));
  const name = replaced?.name ?? freeName('label', dataset.sources.columns, warnings);
  return {
    replaced,
    column: typed ?? { ...labelColumn(name, dataset.task, after), path: replaced?.path },
    isChanged: (row) => after.classNames[after.ofRow[row]] !== before.classNames[before.ofRow[row]],
    misfit: replaced ? misfitWarning(replaced) : '',
  };
}

/** Undefined while every label is the source's. */
export function correctionsOf({ original: { dataset }, overlay }: Edited): Corrections | undefined {
  const rows = overlay.labelOrder;
  if (rows.length === 0) return undefined;
  const [{ form, task, labels: before }, after] = [dataset, overlay.labels];
  const [warnings, notes] = [[] as string[], [] as string[]];
  const columns = form
    ? byForm[form.kind]({ dataset, form, after, rows, warnings })
    : [correctedPlainly(dataset, overlay, warnings)];
  const free = (name: string): string => freeName(name, dataset.sources.columns, notes);
  const [[given, another], name] = [columnsWith(dataset, 'label'), free('original_label')];
  const original =
    given && !another ? { ...given, name, path: undefined } : labelColumn(name, task, before);
  const origin = originColumn(free('label_origin'), overlay);
  return { before, after, columns, history: { original, origin, warnings: notes }, warnings };
}

/** The source's columns, with any corrected ones in their places. */
export function correctedColumns(columns: Column[], corrections?: Corrections): Column[] {
  const corrected = new Map(corrections?.columns.map(({ replaced, column }) => [replaced, column]));
  return columns.map((column) => corrected.get(column) ?? column);
}

/** The columns that go after the source's own. */
export function addedColumns(corrections: Corrections | undefined): Column[] {
  if (!corrections) return [];
  const { columns, history } = corrections;
  const added = columns.flatMap(({ replaced, column }) => (replaced ? [] : column));
  return [...added, ...(history ? [history.original, history.origin] : [])];
}
