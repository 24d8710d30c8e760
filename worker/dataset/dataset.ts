import type { ColumnRoles, OpenOptions, Role } from '../../protocol/dataset/dataset.ts';
import { inputRoles, roles as allRoles, UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { TRAINED_ON_LABELS } from '../../protocol/dataset/recordings.ts';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { InputError } from '../../protocol/errors.ts';
import { listed, quoted } from '../../protocol/words.ts';
import { sharedIntegers } from '../compute/matrix.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import type { ImageColumn, VectorColumn } from '../formats/table.ts';
import type { Labels } from './labels.ts';
import { minusOneIsNoLabel, withoutMinusOne } from './minus-one.ts';
import { pixelLayout } from './pictures/pixels.ts';
import { profileOf } from './roles/profile.ts';
import { assignRoles } from './roles/roles.ts';
import type { SourceColumn } from './sources/piece.ts';
import type { Sources } from './sources/sources.ts';
import { readSplits } from './sources/splits.ts';
import { readTaskLabels } from './task-labels.ts';

/** Sources whose columns have roles. */
export interface Dataset {
  sources: Sources;
  options: OpenOptions;
  roles: Map<SourceColumn, Role>;
  /** The columns whose role the curator gave. */
  chosen: Set<SourceColumn>;
  /** The label column's name. */
  label: string | null;
  task: Task;
  labels: Labels;
  /** For each row, its position in `splits`: 0 for a training row. */
  splitOfRow: Uint8Array;
  trainingRows: Int32Array;
  warnings: string[];
}

type Assigned = Pick<Dataset, 'sources' | 'roles'>;

export function columnsWith({ sources, roles }: Assigned, ...wanted: Role[]): SourceColumn[] {
  return sources.columns.filter((column) => wanted.includes(roles.get(column) as Role));
}

export function columnRoles(dataset: Assigned): ColumnRoles {
  const named = allRoles.map((role) => [role, columnsWith(dataset, role).map(({ name }) => name)]);
  return Object.fromEntries(named.filter(([, names]) => names.length > 0));
}

/** What the curator should know wherever a model's recorded embeddings are the features. */
export function recordedCaution(dataset: Assigned): string[] {
  const column = columnsWith(dataset, 'vector').find(({ fromRecording }) => fromRecording);
  if (!column || columnsWith(dataset, 'label').length === 0) return [];
  return [`The features are the embeddings recorded in ${column.file}. ${TRAINED_ON_LABELS}`];
}

function onlyColumnWith(assigned: Assigned, role: Role): SourceColumn | undefined {
  const columns = columnsWith(assigned, role);
  if (columns.length <= 1) return columns[0];
  const names = listed(columns.map(({ name }) => name));
  throw new InputError(
    `${assigned.sources.name}: only one column can be the ${role}, not ${names}.`,
  );
}

/** Whether the column only spells the label another way, which would give the answer away. */
function copiesLabel(column: SourceColumn, { ofRow, classNames }: Labels): boolean {
  // With a row or two a class, any column matches the label by chance.
  const labelled = ofRow.reduce((count, label) => count + Number(label !== UNLABELLED), 0);
  if (classNames.length < 2 || labelled < Math.max(20, 3 * classNames.length)) return false;
  const valueOfClass = new Map<number, unknown>();
  for (let row = 0; row < ofRow.length; row++) {
    if (ofRow[row] === UNLABELLED) continue;
    if (!valueOfClass.has(ofRow[row])) valueOfClass.set(ofRow[row], column.values[row]);
    if (valueOfClass.get(ofRow[row]) !== column.values[row]) return false;
  }
  return new Set(valueOfClass.values()).size === classNames.length;
}

export function createDataset(sources: Sources, options: OpenOptions): Dataset {
  const { all: roles, chosen, warnings: doubts } = assignRoles(sources, options);
  const { rowCount } = sources;
  const guessed = (...wanted: Role[]): SourceColumn[] =>
    columnsWith({ sources, roles }, ...wanted).filter((column) => !chosen.has(column));
  const [labelColumn, splitColumn] = (['label', 'split'] as const).map((role) =>
    onlyColumnWith({ sources, roles }, role),
  );
  const task = !labelColumn
    ? 'none'
    : (options.task ?? (sources.boxes ? 'detection' : 'classification'));
  const written = labelColumn
    ? readTaskLabels(task, labelColumn, sources)
    : { classNames: [], ofRow: sharedIntegers(rowCount).fill(UNLABELLED) };
  const splitOfRow = splitColumn ? readSplits(splitColumn, rowCount) : new Uint8Array(rowCount);

  const hasMinusOne = task === 'classification' && minusOneIsNoLabel(written, splitOfRow);
  const labels = hasMinusOne ? withoutMinusOne(written) : written;

  const warnings = [...sources.warnings, ...doubts, ...recordedCaution({ sources, roles })];
  if (labels !== written)
    warnings.push(`In ${labelColumn?.name}, -1 is taken to mean that a row has no label.`);
  if (labelColumn?.kind === 'text' && labelColumn.missingWord) {
    warnings.push(
      `In ${labelColumn.name}, ${quoted(labelColumn.missingWord)} is taken to mean that a row has no label. If it is a class, give it another name in the file.`,
    );
  }
  const leftOut = guessed('id', 'group', 'ignore').map(({ name }) => name);
  if (guessed('features').length > 0 && leftOut.length > 0) {
    warnings.push(
      `Not used as features, being ids, empty, or different in most rows: ${listed(leftOut)}.`,
    );
  }
  for (const column of guessed('features', 'text')) {
    const isOnlyInput = columnsWith({ sources, roles }, ...inputRoles).length === 1;
    if (!copiesLabel(column, labels) || isOnlyInput) continue;
    roles.set(column, 'ignore');
    warnings.push(`The column ${column.name} repeats the label, so it is not used as a feature.`);
  }
  const trainingRows = rowsWhere(positions(rowCount), (row) => splitOfRow[row] === 0);
  return {
    sources,
    options,
    roles,
    chosen,
    label: labelColumn?.name ?? null,
    task,
    labels,
    splitOfRow,
    trainingRows,
    warnings,
  };
}

/** The labels as the source gives them, whatever edits have been laid over `dataset.labels`. */
export function sourceLabels(dataset: Dataset): Labels | undefined {
  const [column] = columnsWith(dataset, 'label');
  const written = column && readTaskLabels(dataset.task, column, dataset.sources);
  return written &&
    dataset.task === 'classification' &&
    minusOneIsNoLabel(written, dataset.splitOfRow)
    ? withoutMinusOne(written)
    : written;
}

/** Of several ids, one that does more than count the rows. */
export function idColumnOf(dataset: Dataset): SourceColumn | undefined {
  const ids = columnsWith(dataset, 'id');
  return ids.find((column) => column.kind !== 'number' || !profileOf(column).counts) ?? ids[0];
}

/** The pictures to show and export: files, or else arrays that are shaped like pictures. */
export function pictureColumn(dataset: Dataset): ImageColumn | VectorColumn | undefined {
  const columns = [...columnsWith(dataset, 'image'), ...columnsWith(dataset, 'vector', 'ignore')];
  for (const column of columns) {
    if (column.kind === 'image' || (column.kind === 'vector' && pixelLayout(column.shape)))
      return column;
  }
  return undefined;
}

/** What has to be turned into vectors. Given vectors spare both; pictures spare their captions. */
export function needsEmbedding(dataset: Dataset): 'image' | 'text' | null {
  if (columnsWith(dataset, 'vector').length > 0) return null;
  return (['image', 'text'] as const).find((role) => columnsWith(dataset, role).length > 0) ?? null;
}

/** Throws unless some column can serve as features. */
export function requireFeatures(dataset: Dataset): void {
  if (columnsWith(dataset, ...inputRoles).length > 0) return;
  const hint = dataset.sources.warnings.find((warning) =>
    /were not found|when they were printed/.test(warning),
  );
  throw new InputError(
    hint ??
      `${dataset.sources.name}: no column serves as features. Winnow needs vectors, numbers, categories, text or pictures besides the label.`,
  );
}
