import type { OpenOptions, Role } from '../../protocol/dataset.ts';
import { UNLABELLED } from '../../protocol/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { listed } from '../../protocol/words.ts';
import { sharedIntegers } from '../compute/matrix.ts';
import { readLabels, type Labels } from './labels.ts';
import { assignRoles } from './roles.ts';
import type { SourceColumn, Sources } from './sources.ts';

/** Sources whose columns have roles. */
export interface Dataset {
  sources: Sources;
  options: OpenOptions;
  roles: Map<SourceColumn, Role>;
  /** The label column's name. */
  label: string | null;
  labels: Labels;
  warnings: string[];
}

export function columnsWith(
  { sources, roles }: Pick<Dataset, 'sources' | 'roles'>,
  ...wanted: Role[]
): SourceColumn[] {
  return sources.columns.filter((column) => wanted.includes(roles.get(column) as Role));
}

/** Whether the column only spells the label another way, which would give the answer away. */
function copiesLabel(column: SourceColumn, { ofRow, classNames }: Labels): boolean {
  // With a row or two a class, any column matches the label by chance.
  if (column.kind === 'vector' || classNames.length < 2) return false;
  if (ofRow.length < Math.max(20, 3 * classNames.length)) return false;
  const valueOfClass = new Map<number, unknown>();
  for (let row = 0; row < ofRow.length; row++) {
    if (ofRow[row] === UNLABELLED) continue;
    if (!valueOfClass.has(ofRow[row])) valueOfClass.set(ofRow[row], column.values[row]);
    if (valueOfClass.get(ofRow[row]) !== column.values[row]) return false;
  }
  return new Set(valueOfClass.values()).size === classNames.length;
}

export function createDataset(sources: Sources, options: OpenOptions): Dataset {
  const roles = assignRoles(sources, options);
  const labelColumns = columnsWith({ sources, roles }, 'label');
  if (labelColumns.length > 1) {
    const names = listed(labelColumns.map(({ name }) => name));
    throw new InputError(`${sources.name}: only one column can be the label, not ${names}.`);
  }
  const labelColumn = labelColumns.at(0);
  const labels = labelColumn
    ? readLabels(labelColumn, sources.rowCount)
    : { classNames: [], ofRow: sharedIntegers(sources.rowCount).fill(UNLABELLED) };

  const warnings = [...sources.warnings];
  const chosen = new Set(options.roles?.map(({ column }) => column));
  for (const column of columnsWith({ sources, roles }, 'features')) {
    if (chosen.has(column.name) || !copiesLabel(column, labels)) continue;
    roles.set(column, 'ignore');
    warnings.push(`The column ${column.name} repeats the label, so it is not used as a feature.`);
  }
  return { sources, options, roles, label: labelColumn?.name ?? null, labels, warnings };
}

/** Throws unless some column can serve as features. */
export function requireFeatures(dataset: Dataset): void {
  if (columnsWith(dataset, 'features', 'vector').length > 0) return;
  throw new InputError(
    `${dataset.sources.name}: no column serves as features. Winnow needs vectors, numbers or categories besides the label.`,
  );
}
