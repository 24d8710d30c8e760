import type { ColumnRoles, OpenOptions, Role } from '../../protocol/dataset/dataset.ts';
import { inputRoles, roles as allRoles } from '../../protocol/dataset/dataset.ts';
import { TRAINED_ON_LABELS } from '../../protocol/dataset/recordings.ts';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted, listed } from '../../protocol/words.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import type { ImageColumn, VectorColumn } from '../formats/table.ts';
import type { Labels } from './labels.ts';
import { pixelLayout } from './pictures/pixels.ts';
import { profileOf } from './roles/profile.ts';
import { assignRoles } from './roles/roles.ts';
import type { SourceColumn } from './sources/piece.ts';
import type { Sources } from './sources/sources.ts';
import { readSplits } from './sources/splits.ts';
import { readTarget } from './task-labels.ts';
import { withListsAsWritten } from './tasks/as-written.ts';
import { copyTest } from './tasks/copies.ts';
import { taskOf } from './tasks/guess-task.ts';
import type { LabelForm } from './tasks/label-form.ts';

/** Sources whose columns have roles. */
export interface Dataset {
  sources: Sources;
  options: OpenOptions;
  roles: Map<SourceColumn, Role>;
  /** The columns whose role the curator gave. */
  chosen: Set<SourceColumn>;
  /** The label column's name; or the names, with commas between, of one column for each label. */
  label: string | null;
  task: Task;
  labels: Labels;
  /** For a regression or several labels, where a column holds them. */
  form?: LabelForm;
  /** For several labels: how many rows `emptyLabels` decides on. */
  emptyCells?: number;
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

export function createDataset(read: Sources, options: OpenOptions): Dataset {
  const { all: roles, chosen, warnings: doubts } = assignRoles(read, options);
  const found = columnsWith({ sources: read, roles }, 'label');
  const task = taskOf(found, read, options, chosen);
  const sources = task === 'multi-label' ? withListsAsWritten(read, found) : read;
  const columns = found.map((column) => {
    const own = sources.columns[read.columns.indexOf(column)];
    if (own !== column) roles.set(own, 'label').delete(column);
    if (chosen.delete(column)) chosen.add(own);
    return own;
  });
  const [{ rowCount }, splitColumn] = [sources, onlyColumnWith({ sources, roles }, 'split')];
  const splitOfRow = splitColumn ? readSplits(splitColumn, rowCount) : new Uint8Array(rowCount);
  const target = readTarget(task, columns, sources, options, splitOfRow);
  const { labels, emptyCells } = target;

  const guessed = (...wanted: Role[]): SourceColumn[] =>
    columnsWith({ sources, roles }, ...wanted).filter((column) => !chosen.has(column));
  const warnings = [...sources.warnings, ...doubts, ...recordedCaution({ sources, roles })];
  warnings.push(...target.warnings);
  if (sources.labelNames && !target.usesLabelNames) {
    warnings.push(
      `${sources.labelNames.file} has ${counted(sources.labelNames.names.length, 'line')}, not one for each row, so it was left out.`,
    );
  }
  const leftOut = guessed('id', 'group', 'ignore').map(({ name }) => name);
  if (guessed('features').length > 0 && leftOut.length > 0) {
    warnings.push(
      `Not used as features, being ids, empty, or different in most rows: ${listed(leftOut)}.`,
    );
  }
  const copiesLabel = copyTest(task, labels);
  for (const column of guessed('features', 'text')) {
    const isOnlyInput = columnsWith({ sources, roles }, ...inputRoles).length === 1;
    if (!copiesLabel(column) || isOnlyInput) continue;
    roles.set(column, 'ignore');
    warnings.push(`The column ${column.name} repeats the label, so it is not used as a feature.`);
  }
  const trainingRows = rowsWhere(positions(rowCount), (row) => splitOfRow[row] === 0);
  return {
    sources,
    options,
    roles,
    chosen,
    label: columns.map(({ name }) => name).join(', ') || null,
    task,
    labels,
    form: target.form,
    emptyCells,
    splitOfRow,
    trainingRows,
    warnings,
  };
}

/** The labels as the source gives them, whatever edits have been laid over `dataset.labels`. */
export function sourceLabels(dataset: Dataset): Labels | undefined {
  const { task, sources, options, splitOfRow } = dataset;
  const columns = columnsWith(dataset, 'label');
  return columns[0] && readTarget(task, columns, sources, options, splitOfRow).labels;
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
