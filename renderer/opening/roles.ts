import type { ColumnPreview, OpenOptions, Role } from '../../protocol/dataset/dataset.ts';
import { taskToSave } from '../../protocol/dataset/saved-roles.ts';

export const roleTitles: Record<Role, string> = {
  features: 'Feature',
  vector: 'Vector',
  label: 'Label',
  text: 'Text',
  image: 'Picture',
  group: 'Group',
  split: 'Split',
  score: 'Score',
  id: 'Id',
  ignore: 'Ignore',
};

export const roleHelp: Record<Role, string> = {
  features: 'A number or category that the model learns from',
  vector: 'An embedding, used as given',
  label: 'What a model is to predict',
  text: 'Turned into features, unless there are vectors',
  image: 'Turned into features, unless there are vectors',
  group: 'Rows of one group are never parted by a hold-out',
  split: 'Says which rows are for training, validation and test',
  score: 'Shown, and usable as a difficulty score',
  id: 'Joins files, and can be exported',
  ignore: 'Only shown',
};

export function labelsAmong(columns: ColumnPreview[]): ColumnPreview[] {
  return columns.filter(({ role }) => role === 'label');
}

function withRoles(options: OpenOptions, changes: [string, Role][]): OpenOptions {
  const given = (options.roles ?? []).map(({ column, role }) => [column, role] as const);
  const roles = Array.from(new Map([...given, ...changes]), ([column, role]) => ({ column, role }));
  return { ...options, roles };
}

/**
 * The options with just these label columns. A label that is taken away is not guessed anew. The task
 * is, unless it was chosen while there was no label.
 */
export function withLabel(
  options: OpenOptions,
  columns: ColumnPreview[],
  names: string[],
): OpenOptions {
  const old = labelsAmong(columns);
  return {
    ...withRoles(options, [
      ...old.map(({ name }): [string, Role] => [name, 'ignore']),
      ...names.map((name): [string, Role] => [name, 'label']),
    ]),
    labelled: names.length === 0 ? false : options.labelled,
    task: old.length === 0 ? taskToSave(options.task) : undefined,
  };
}

/** The options with `names` in a new role. A column of 0 and 1 joins others like it as the label. */
export function withRole(
  options: OpenOptions,
  columns: ColumnPreview[],
  names: string[],
  role: Role,
): OpenOptions {
  const labels = labelsAmong(columns).map(({ name }) => name);
  if (role === 'label') {
    const together = columns.filter(({ name }) => labels.includes(name) || names.includes(name));
    const joins = together.every(({ isFlag }) => isFlag);
    return withLabel(options, columns, joins ? together.map(({ name }) => name) : names);
  }
  const left = labels.filter((name) => !names.includes(name));
  const oldSplit = columns.filter((column) => role === 'split' && column.role === 'split');
  return withRoles(left.length < labels.length ? withLabel(options, columns, left) : options, [
    ...oldSplit.map(({ name }): [string, Role] => [name, 'ignore']),
    ...names.map((name): [string, Role] => [name, role]),
  ]);
}

const LONG_RUN = 12;

/** The columns in order, with each long run of like ones folded into one entry. */
export function foldRuns(columns: ColumnPreview[]): ColumnPreview[][] {
  const runs: ColumnPreview[][] = [];
  for (const column of columns) {
    const last = runs.at(-1)?.[0];
    const alike =
      last?.role === column.role && last.holds === column.holds && last.file === column.file;
    if (alike) runs[runs.length - 1].push(column);
    else runs.push([column]);
  }
  return runs.flatMap((run) => (run.length >= LONG_RUN ? [run] : run.map((column) => [column])));
}
